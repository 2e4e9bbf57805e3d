//! A temporary folder for the files of one test.

use std::ffi::OsString;
use std::path::PathBuf;

pub struct Folder(PathBuf);

impl Folder {
    /// Tests run at the same time, so each needs a name of its own.
    pub fn new(name: &str) -> Self {
        let path = std::env::temp_dir().join(format!("kronfft-{}-{name}", std::process::id()));
        std::fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    pub fn file(&self, name: &str) -> OsString {
        self.0.join(name).into()
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        let _ = std::fs::remove_dir_all(&self.0);
    }
}
