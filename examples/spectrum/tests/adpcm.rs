//! Small ADPCM files. The comments derive each expected sample from the format's rules.

use super::{Recording, chunk, riff};

const IMA: u16 = 0x11;
const MICROSOFT: u16 = 0x02;

/// It starts at 100 with step 7, and has the codes 7, 7, −7, 0, 4, −1, 2, 3.
const IMA_BLOCK: [u8; 8] = [100, 0, 0, 0, 0x77, 0x0f, 0x94, 0x32];

/// The steps are 7, 16, 34, 73, 66, 80, 73 and 66, so the differences are 11, 30, −63, 9, 74, −30, 45 and 57.
const IMA_SAMPLES: [i32; 9] = [100, 111, 141, 78, 87, 161, 131, 176, 233];

/// It has the predictor (460, −208), step 100 and the samples −10 and −21, and then the codes 7, −8, 1, −1.
const MICROSOFT_BLOCK: [u8; 9] = [5, 100, 0, 0xeb, 0xff, 0xf6, 0xff, 0x78, 0x1f];

/// The predictions round down to −30, 1220, −1788 and −1363, and the steps are 100, 239, 717 and 644.
const MICROSOFT_SAMPLES: [i32; 6] = [-10, -21, 670, -692, -1071, -2007];

fn format(code: u16, channels: u16, block_len: u16, codec_fields: &[u16]) -> Vec<u8> {
    let common = [code, channels, 8000, 0, 0, 0, block_len, 4, 2 * codec_fields.len() as u16];
    common.iter().chain(codec_fields).flat_map(|field| field.to_le_bytes()).collect()
}

fn decode(format: &[u8], fact: Option<u32>, data: &[u8]) -> Result<Vec<Vec<i32>>, String> {
    let fact = fact.map(|samples| chunk(b"fact", &samples.to_le_bytes())).unwrap_or_default();
    let channels = Recording::read(&riff(&[&chunk(b"fmt ", format), &fact, &chunk(b"data", data)]))?.channels;
    Ok(channels.iter().map(|channel| channel.iter().map(|sample| (sample * 32_768.0) as i32).collect()).collect())
}

#[test]
fn mono_blocks_stand_alone_and_the_last_may_be_short() {
    let data = [&IMA_BLOCK[..], &IMA_BLOCK[..5]].concat();
    assert_eq!(decode(&format(IMA, 1, 8, &[9]), None, &data).unwrap(), [[&IMA_SAMPLES, &IMA_SAMPLES[..3]].concat()]);
    let data = [&MICROSOFT_BLOCK[..], &MICROSOFT_BLOCK[..8]].concat();
    let expected = [&MICROSOFT_SAMPLES, &MICROSOFT_SAMPLES[..4]].concat();
    assert_eq!(decode(&format(MICROSOFT, 1, 9, &[6]), None, &data).unwrap(), [expected]);
}

#[test]
fn ima_channels_take_turns_with_four_bytes() {
    // The right channel starts at −1 with the smallest step, 7, of which the code 1 adds a quarter, rounded down.
    let block = [&IMA_BLOCK[..4], &[0xff, 0xff, 0, 0], &IMA_BLOCK[4..], &[0x11; 4], &[0; 4], &[0x11; 4]].concat();
    let channels = decode(&format(IMA, 2, 24, &[17]), None, &block).unwrap();
    assert_eq!((&channels[0][..9], &channels[1]), (&IMA_SAMPLES[..], &Vec::from_iter(-1..16)));
    // A block that ends between the channels has only the samples that both have.
    assert_eq!(
        decode(&format(IMA, 2, 24, &[17]), None, &block[..20]).unwrap(),
        [IMA_SAMPLES.to_vec(), Vec::from_iter(-1..8)]
    );
}

#[test]
fn microsoft_channels_take_turns_with_one_code() {
    // The right channel predicts the previous sample, and adds the smallest step, 16, each time.
    let block = [5, 0, 100, 0, 16, 0, 0xeb, 0xff, 2, 0, 0xf6, 0xff, 1, 0, 0x71, 0x81, 0x11, 0xf1];
    assert_eq!(
        decode(&format(MICROSOFT, 2, 18, &[6]), None, &block).unwrap(),
        [MICROSOFT_SAMPLES, [1, 2, 18, 34, 50, 66]]
    );
}

#[test]
fn a_files_own_predictors_are_used() {
    let negate_previous = format(MICROSOFT, 1, 8, &[4, 1, -256_i16 as u16, 0]);
    assert_eq!(decode(&negate_previous, None, &[0, 16, 0, 50, 0, 0, 0, 0]).unwrap(), [[0, 50, -50, 50]]);
}

#[test]
fn the_counts_of_samples_remove_only_padding() {
    for (fact, per_block, expected) in [(12, 9, 12), (18, 9, 18), (0, 9, 18), (4, 9, 18), (u32::MAX, 0, 18), (0, 7, 14)]
    {
        let channels = decode(&format(IMA, 1, 8, &[per_block]), Some(fact), &IMA_BLOCK.repeat(2)).unwrap();
        assert_eq!(channels[0].len(), expected, "fact {fact}, {per_block} to a block");
    }
}

#[test]
fn the_largest_codes_saturate() {
    let block = [&[0, 0, 88, 0][..], &[0x77; 100]].concat();
    assert_eq!(decode(&format(IMA, 1, 104, &[]), None, &block).unwrap()[0][1..], [32_767; 200]);
    let block = [&[0, 0xff, 0x7f, 0, 0, 0, 0][..], &[0x88; 100]].concat();
    assert_eq!(decode(&format(MICROSOFT, 1, 107, &[]), None, &block).unwrap()[0][2..], [-32_768; 200]);
}

#[test]
fn a_bad_file_gets_a_clear_error() {
    let mut three_bits = format(IMA, 1, 8, &[]);
    three_bits[14] = 3;
    let cases: [(Vec<u8>, &[u8], &str); 5] = [
        (three_bits, &IMA_BLOCK, "3 bits to a sample"),
        (format(IMA, 1, 0, &[]), &IMA_BLOCK, "cannot have 0 bytes"),
        (format(IMA, 1, 8, &[]), &[0; 3], "no samples"),
        (format(IMA, 1, 8, &[]), &[0, 0, 89, 0], "block 0 is damaged: there is no step 89"),
        (format(MICROSOFT, 1, 8, &[]), &[7; 8], "block 0 is damaged: there is no predictor 7"),
    ];
    for (format, data, expected) in cases {
        let problem = decode(&format, None, data).unwrap_err();
        assert!(problem.contains(expected), "{problem}");
    }
}
