//! Microsoft ADPCM, in which a code is a signed number of steps from a prediction by the two previous samples.

use super::saturate;
use crate::support::container::Container;

/// A block's header has the number of a predictor in one byte, and then the first step, the second sample and the
/// first sample in two bytes each. Each field is there for all channels before the next field starts.
pub const HEADER_LEN: usize = 7;

/// The weights of the previous sample and of the one before it, in 256ths.
type Predictor = [i64; 2];

const STANDARD_PREDICTORS: [Predictor; 7] =
    [[256, 0], [512, -256], [0, 0], [192, 64], [240, 0], [460, -208], [392, -232]];

/// The factor by which each magnitude of a code changes the step, in 256ths.
const STEP_FACTORS: [i64; 9] = [230, 230, 230, 230, 307, 409, 512, 614, 768];

const LEAST_STEP: i64 = 16;

/// The format lists the file's own predictors after two counts. The extensible form has no place for them.
pub fn predictors(container: Container, codec_fields: &[u8]) -> Vec<Predictor> {
    let pairs = codec_fields.get(4..).unwrap_or_default().chunks_exact(4);
    let listed: Vec<Predictor> =
        pairs.map(|pair| [&pair[..2], &pair[2..]].map(|weight| i64::from(container.integer(weight) as i16))).collect();
    if listed.is_empty() { STANDARD_PREDICTORS.to_vec() } else { listed }
}

pub fn decode_channel(
    header: &[u8],
    codes: &[u8],
    channel: usize,
    predictors: &[Predictor],
) -> Result<Vec<i16>, String> {
    let channels = header.len() / HEADER_LEN;
    let (choices, fields) = header.split_at(channels);
    let choice = usize::from(choices[channel]);
    let [previous_weight, earlier_weight] =
        predictors.get(choice).ok_or_else(|| format!("there is no predictor {choice}"))?;
    let [step, mut previous, mut earlier] =
        [0, 1, 2].map(|field| i16::from_le_bytes(fields.as_chunks().0[field * channels + channel]));
    let mut step = i64::from(step);
    let mut samples = vec![earlier, previous];
    let signed_codes = codes.iter().flat_map(|&byte| [byte as i8 >> 4, (byte << 4) as i8 >> 4]);
    for code in signed_codes.skip(channel).step_by(channels) {
        // Microsoft's own codec rounds the prediction down, although its description has a division.
        let prediction = (previous_weight * i64::from(previous) + earlier_weight * i64::from(earlier)) >> 8;
        (earlier, previous) = (previous, saturate(prediction + i64::from(code) * step));
        samples.push(previous);
        // The upper limit keeps a damaged block from overflowing the step.
        step = (step * STEP_FACTORS[usize::from(code.unsigned_abs())] / 256).clamp(LEAST_STEP, i32::MAX.into());
    }
    Ok(samples)
}
