//! What the examples that write a file share.

use std::path::Path;

pub fn refuse_to_overwrite(input: &Path, output: &Path) -> Result<(), String> {
    match output.canonicalize().is_ok_and(|output| input.canonicalize().is_ok_and(|input| input == output)) {
        true => Err("the output would overwrite the input; give it another name".into()),
        false => Ok(()),
    }
}
