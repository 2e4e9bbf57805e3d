//! The two kinds of adaptive differential PCM that voice recorders write, with four bits to a sample.
//!
//! The data is a series of blocks of equal length, of which the last may be shorter. Each block starts with the
//! decoder's state for every channel, and so does not depend on the blocks before it.

mod ima;
mod microsoft;

use super::container::WavFile;
use super::format::{Format, IMA_ADPCM};

/// Returns the samples of each channel, with full scale at ±1.
pub fn decode(file: &WavFile, format: &Format) -> Result<Vec<Vec<f32>>, String> {
    if format.bits != 4 {
        return Err(format!(
            "its ADPCM has {} bits to a sample, and only 4 can be read; convert it to PCM",
            format.bits
        ));
    }
    let header_len = format.channels * if format.code == IMA_ADPCM { ima::HEADER_LEN } else { microsoft::HEADER_LEN };
    if format.block_len < header_len {
        return Err(format!("an ADPCM block cannot have {} bytes", format.block_len));
    }
    // A writer may use only a part of each block.
    let stated_per_block = file.container.field(format.codec_fields, 0, 2).filter(|&samples| samples > 0);
    let most_per_block = stated_per_block.map_or(usize::MAX, |samples| samples as usize);
    let predictors = microsoft::predictors(file.container, format.codec_fields);

    let mut channels = vec![Vec::new(); format.channels];
    let mut last_block_start = 0;
    let blocks = file.require(b"data")?.chunks(format.block_len).filter(|block| block.len() >= header_len);
    for (number, block) in blocks.enumerate() {
        last_block_start = channels[0].len();
        let (header, codes) = block.split_at(header_len);
        for (channel, samples) in channels.iter_mut().enumerate() {
            let decoded = match format.code {
                IMA_ADPCM => ima::decode_channel(header, codes, channel),
                _ => microsoft::decode_channel(header, codes, channel, &predictors),
            };
            let decoded = decoded.map_err(|problem| format!("ADPCM block {number} is damaged: {problem}"))?;
            samples.extend(decoded.into_iter().take(most_per_block).map(|sample| f32::from(sample) / 32_768.0));
        }
        // A block that ends early has the fewest samples for its last channel.
        let common_len = channels[format.channels - 1].len();
        channels.iter_mut().for_each(|samples| samples.truncate(common_len));
    }
    let len = len_without_padding(file, last_block_start, channels[0].len());
    channels.iter_mut().for_each(|samples| samples.truncate(len));
    Ok(channels)
}

/// The chunk `fact` has the number of samples, which tells where the padding of the last block starts. A number that
/// ends anywhere else is ignored, because a recorder that is interrupted or writes to a pipe leaves a wrong one.
fn len_without_padding(file: &WavFile, last_block_start: usize, decoded: usize) -> usize {
    let stated = file.find(b"fact").and_then(|fact| file.container.field(fact, 0, 4)).map(|samples| samples as usize);
    stated.filter(|stated| (last_block_start + 1..=decoded).contains(stated)).unwrap_or(decoded)
}

fn saturate(value: i64) -> i16 {
    value.clamp(i16::MIN.into(), i16::MAX.into()) as i16
}
