//! Gives a job's passes scratch for the array that the transform alone would find at its caller's.

use fft_codegen::passes::{Lowering, Pass, Port, Step, Stride};
use fft_codegen::program::Buffer;

pub fn for_each_port(steps: &mut [Step], mut change: impl FnMut(&mut Port)) {
    steps.iter_mut().for_each(|step| step.for_each_pass(&mut |pass| pass.ports_mut().for_each(&mut change)));
}

/// Moves the ports of `buffer` to new scratch, except those that the job has claimed.
pub fn move_to_scratch(steps: &mut [Step], buffer: Buffer, lowering: &Lowering) {
    let moves = |port: &Port| port.region.buffer == buffer && port.edge().is_none() && !port.is_finished();
    let ports = |steps: &[Step]| -> Vec<(Port, Vec<usize>)> {
        let counts = |pass: &Pass| pass.loops.iter().map(|each| each.count).collect();
        let passes = steps.iter().flat_map(Step::passes);
        passes
            .flat_map(|pass| pass.ports().filter(|port| moves(port)).map(|port| (port.clone(), counts(pass))))
            .collect()
    };
    // Where one loop goes around everything, its iterations can use the same room in turn.
    let is_local = matches!(steps, [Step::Repeat { .. }])
        && ports(steps).windows(2).all(|pair| pair[0].0.address.strides[0] == pair[1].0.address.strides[0]);
    if is_local {
        for_each_port(steps, |port| {
            if moves(port) {
                port.address.strides[0] = Stride::Linear(0);
            }
        });
    }
    let Some(last) = ports(steps).iter().map(|(port, counts)| last_address(port, counts)).max() else { return };
    let room = lowering.unused(last as usize / 2 + 1, is_local);
    for_each_port(steps, |port| {
        if moves(port) {
            port.region.buffer = room.region.buffer;
            port.shift(room.offset);
        }
    });
}

fn last_address(port: &Port, counts: &[usize]) -> isize {
    let reach = |(stride, &count): (&Stride, &usize)| match stride {
        Stride::Linear(_) => stride.at(count - 1).max(0),
        Stride::Listed(offsets) => offsets.iter().copied().max().unwrap_or(0),
    };
    let looked_up = port.lookup.iter().flat_map(|lookup| lookup.0.iter()).max();
    let start = port.address.points.iter().max().into_iter().chain(looked_up).sum::<isize>();
    start + port.address.strides.iter().zip(counts).map(reach).sum::<isize>() + port.region.format.unit() - 1
}
