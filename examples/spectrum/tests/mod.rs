//! Files in every form, and tones in awkward places.

mod adpcm;

use super::*;

/// At half of full scale.
fn sine(hertz: f64, rate: u32, len: u32) -> impl Iterator<Item = f64> {
    (0..len).map(move |at| 0.5 * (TAU * hertz * f64::from(at) / f64::from(rate)).sin())
}

fn chunk(name: &[u8], content: &[u8]) -> Vec<u8> {
    [name, &(content.len() as u32).to_le_bytes(), content].concat()
}

fn format(code: u16, channels: u16, bytes: u16, bits: u16) -> Vec<u8> {
    [code, channels, 48_000, 0, 0, 0, channels * bytes, bits].map(u16::to_le_bytes).concat()
}

fn extensible(code: u16, channels: u16, bytes: u16, valid_bits: u16) -> Vec<u8> {
    let extension = [22, valid_bits, 0, 0, code, 0, 0, 0x10, 0x80, 0xaa00, 0x3800, 0x719b];
    [format(0xfffe, channels, bytes, 8 * bytes), extension.map(u16::to_le_bytes).concat()].concat()
}

fn riff(chunks: &[&[u8]]) -> Vec<u8> {
    chunk(b"RIFF", &[b"WAVE", &chunks.concat()[..]].concat())
}

fn file(format: &[u8], data: &[u8]) -> Vec<u8> {
    riff(&[&chunk(b"fmt ", format), &chunk(b"data", data)])
}

/// 1 kHz, with every other channel in opposite phase.
fn tone(channels: u16, frames: u32, encode: impl Fn(f64) -> Vec<u8>) -> Vec<u8> {
    let frame = |value: f64| (0..channels).map(move |channel| if channel % 2 == 0 { value } else { -value });
    sine(1000.0, 48_000, frames).flat_map(frame).flat_map(encode).collect()
}

fn integers(bytes: u16, valid_bits: u16) -> impl Fn(f64) -> Vec<u8> {
    move |value| {
        let high_bits = ((value * 2_f64.powi(i32::from(valid_bits) - 1)).round() as i64) << (64 - valid_bits);
        (high_bits ^ if bytes == 1 { i64::MIN } else { 0 }).to_le_bytes()[8 - usize::from(bytes)..].to_vec()
    }
}

#[track_caller]
fn assert_strongest(recording: &Recording, hertz: f32) {
    let peaks = Spectrum::of(recording).peaks();
    assert!((peaks[0].hertz - hertz).abs() < 0.5 && (peaks[0].decibels + 6.02).abs() < 0.1, "{hertz} Hz: {peaks:?}");
}

#[test]
fn every_format_and_length_gives_the_tone() {
    for (channels, frames) in [(1, 20_000), (2, 4096), (6, 500)] {
        let check = |code, bytes, bits, encode: &dyn Fn(f64) -> Vec<u8>| {
            for format in [format(code, channels, bytes, bits), extensible(code, channels, bytes, bits)] {
                assert_strongest(&Recording::read(&file(&format, &tone(channels, frames, encode))).unwrap(), 1000.0);
            }
        };
        for (bytes, bits) in [(1, 8), (2, 12), (2, 16), (3, 20), (3, 24), (4, 24), (4, 32), (8, 64)] {
            check(1, bytes, bits, &integers(bytes, bits));
        }
        check(3, 4, 32, &|value| (value as f32).to_le_bytes().to_vec());
        check(3, 8, 64, &|value| value.to_le_bytes().to_vec());
    }
}

#[test]
fn the_codes_of_telephony_have_the_values_of_g711() {
    let decoded = |code, data: &[u8]| Recording::read(&file(&format(code, 1, 1, 8), data)).unwrap().channels.remove(0);
    assert_eq!(
        decoded(6, &[0xd5, 0x55, 0xaa, 0x2a, 0xc5]),
        [8.0, -8.0, 32_256.0, -32_256.0, 264.0].map(|x| x / 32_768.0)
    );
    assert_eq!(
        decoded(7, &[0xff, 0xfe, 0x80, 0x00, 0xef]),
        [0.0, 8.0, 32_124.0, -32_124.0, 132.0].map(|x| x / 32_768.0)
    );
}

#[test]
fn every_container_gives_the_same_samples() {
    let (fields, samples) = (format(1, 1, 2, 16), tone(1, 100, integers(2, 16)));
    let (format, data, odd) = (chunk(b"fmt ", &fields), chunk(b"data", &samples), chunk(b"bext", b"abc"));
    let sized = |size: u32| [b"data", &size.to_le_bytes(), &samples[..]].concat();
    let long = |size: u64| {
        let sizes = chunk(b"ds64", &[0, size, 0].map(u64::to_le_bytes).concat());
        [b"RF64\xff\xff\xff\xffWAVE", &sizes[..], &format, &sized(u32::MAX)].concat()
    };
    let swapped: Vec<u8> = samples.chunks(2).flat_map(|pair| [pair[1], pair[0]]).collect();
    let big_endian = b"RIFX\0\0\0\0WAVEfmt \0\0\0\x10\0\x01\0\x01\0\0\xbb\x80\0\0\0\0\0\x02\0\x10data\0\0\0\xc8";
    let wide =
        |name: &[u8], content: &[u8]| [name, &[0; 12], &(24 + content.len() as u64).to_le_bytes(), content].concat();
    let files = [
        riff(&[&odd, &[0], &format, &data, &odd]),
        riff(&[&format, &odd, &data]),
        riff(&[&data, &format]),
        riff(&[&format, &sized(u32::MAX)]),
        riff(&[&format, &sized(0x7fff_f000), &[7]]),
        riff(&[&format, &sized(0)]),
        [long(200), odd.clone()].concat(),
        long(0),
        [&big_endian[..], &swapped].concat(),
        [b"ID3\x04\0\0\0\0\0\x02..", &riff(&[&format, &data])[..]].concat(),
        wide(
            b"riff",
            &[
                b"wave",
                &[0; 12][..],
                &wide(b"junk", b"abc"),
                &[0; 5],
                &wide(b"fmt ", &fields),
                &wide(b"data", &samples),
            ]
            .concat(),
        ),
    ];
    let expected: Vec<f32> =
        sine(1000.0, 48_000, 100).map(|value| (value * 32_768.0).round() as f32 / 32_768.0).collect();
    for (index, bytes) in files.iter().enumerate() {
        let recording = Recording::read(bytes).unwrap_or_else(|problem| panic!("file {index}: {problem}"));
        assert_eq!((recording.rate, &recording.channels[0]), (48_000, &expected), "file {index}");
        // No beginning of a file may cause a panic.
        (0..bytes.len()).for_each(|len| _ = Recording::read(&bytes[..len]));
    }
}

#[test]
fn hum_is_found_at_every_rate() {
    for (rate, hertz) in [(8000, 50.0), (44_100, 20.0), (96_000, 60.0), (192_000, 50.0), (384_000, 50.0)] {
        let channels = vec![sine(hertz.into(), rate, rate / 2).map(|value| value as f32).collect()];
        assert_strongest(&Recording { rate, channels }, hertz);
    }
}

#[test]
fn a_tone_at_either_end_is_found() {
    for (steady, burst) in [(4096, 1000), (16_384, 900), (16_384, 4000), (50_000, 500)] {
        for is_first in [false, true] {
            let mut samples: Vec<f32> =
                sine(440.0, 48_000, steady).chain(sine(3000.0, 48_000, burst)).map(|value| value as f32).collect();
            if is_first {
                samples.reverse();
            }
            let peaks = Spectrum::of(&Recording { rate: 48_000, channels: vec![samples] }).peaks();
            assert!(
                (peaks[0].hertz - 440.0).abs() < 1.0 && (peaks[1].hertz - 3000.0).abs() < 5.0,
                "{burst}: {peaks:?}"
            );
        }
    }
}

#[test]
fn the_chord_has_its_three_notes() {
    let notes: Vec<f32> = Spectrum::of(&chord()).peaks().iter().map(|peak| peak.hertz.round()).collect();
    assert_eq!(notes, [440.0, 1100.0, 3300.0]);
}

#[test]
fn one_silent_sample_is_drawn_and_has_no_peak() {
    let text = report("one", &Recording::read(&file(&format(1, 1, 2, 16), &[0; 2])).unwrap());
    assert!(text.ends_with("No frequency stands out.\n"), "{text}");
}

#[test]
fn a_bad_file_gets_one_clear_line() {
    let whole = file(&format(1, 2, 2, 16), &tone(2, 100, integers(2, 16)));
    let cases: [(&[u8], &str); 11] = [
        (b"", "not a WAV file"),
        (b"ID3 and then some music", "not a WAV file"),
        (b"fLaC", "but FLAC"),
        (&whole[..30], "truncated"),
        (&whole[..whole.len() - 3], "truncated"),
        (&file(&format(1, 1, 2, 16), &[]), "no samples"),
        (&file(&format(1, 0, 2, 16), &[0; 4]), "no samples"),
        (&file(&format(1, 1, 0, 0), &[0; 4]), "cannot have 0 bytes"),
        (&file(&format(3, 1, 4, 32), &f32::NAN.to_le_bytes()), "not a finite number"),
        (&file(&format(0x31, 1, 65, 0), &[0; 65]), "GSM 6.10"),
        (&file(&extensible(0x55, 1, 0, 0), &[0; 4]), "MP3"),
    ];
    for (bytes, expected) in cases {
        let problem = Recording::read(bytes).err().unwrap();
        assert!(problem.contains(expected) && !problem.contains('\n'), "{problem}");
    }
    assert!(run(&["no such file.wav".into()]).unwrap_err().starts_with("no such file.wav: cannot read"));
}
