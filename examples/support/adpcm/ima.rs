//! IMA ADPCM, in which a code is the difference from the previous sample, as a sign and three bits of a step.

use super::saturate;

/// For each channel, a block's header has the first sample, the index of the first step, and an unused byte.
pub const HEADER_LEN: usize = 4;

/// The channels take turns with this many bytes of codes.
const GROUP_LEN: usize = 4;

const STEPS: [i64; 89] = [
    7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73, 80, 88, 97, 107,
    118, 130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449, 494, 544, 598, 658, 724, 796, 876, 963,
    1060, 1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272, 2499, 2749, 3024, 3327, 3660, 4026, 4428, 4871, 5358, 5894,
    6484, 7132, 7845, 8630, 9493, 10442, 11487, 12635, 13899, 15289, 16818, 18500, 20350, 22385, 24623, 27086, 29794,
    32767,
];

/// How far each magnitude of a code moves the index into `STEPS`.
const INDEX_CHANGES: [isize; 8] = [-1, -1, -1, -1, 2, 4, 6, 8];

pub fn decode_channel(header: &[u8], codes: &[u8], channel: usize) -> Result<Vec<i16>, String> {
    let (states, _) = header.as_chunks::<HEADER_LEN>();
    let [low, high, step_index, _] = states[channel];
    let (mut sample, mut step_index) = (i16::from_le_bytes([low, high]), usize::from(step_index));
    if step_index >= STEPS.len() {
        return Err(format!("there is no step {step_index}"));
    }
    let mut samples = vec![sample];
    let bytes = codes.chunks(GROUP_LEN).skip(channel).step_by(states.len()).flatten();
    for code in bytes.flat_map(|byte| [byte & 15, byte >> 4]) {
        sample = saturate(i64::from(sample) + difference(code, STEPS[step_index]));
        step_index = step_index.saturating_add_signed(INDEX_CHANGES[usize::from(code & 7)]).min(STEPS.len() - 1);
        samples.push(sample);
    }
    Ok(samples)
}

/// The standard rounds each fraction of the step down on its own. One product would drift away from the encoder.
fn difference(code: u8, step: i64) -> i64 {
    let [quarter, half, whole] = [0, 1, 2].map(|bit| i64::from(code >> bit & 1));
    let magnitude = whole * step + half * (step / 2) + quarter * (step / 4) + step / 8;
    if code & 8 == 0 { magnitude } else { -magnitude }
}
