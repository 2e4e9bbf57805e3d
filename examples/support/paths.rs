//! The check that an example makes before it writes a file.

use std::path::Path;

pub fn check_output(input: &Path, output: &Path) -> Result<(), String> {
    if output == Path::new("-") {
        return Err("the output must be a file; `-` stands only for standard input".into());
    }
    if identity(output).is_some_and(|output| identity(input) == Some(output)) {
        return Err("the output would overwrite the input; give it another name".into());
    }
    Ok(())
}

/// The device and the inode identify a file even behind a hard link or a redirection of standard input.
#[cfg(unix)]
fn identity(path: &Path) -> Option<(u64, u64)> {
    use std::os::unix::fs::MetadataExt;
    let path = if path == Path::new("-") { Path::new("/dev/stdin") } else { path };
    path.metadata().ok().map(|file| (file.dev(), file.ino()))
}

#[cfg(not(unix))]
fn identity(path: &Path) -> Option<std::path::PathBuf> {
    path.canonicalize().ok()
}
