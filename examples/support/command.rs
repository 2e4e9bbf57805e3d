//! The command line of the examples that read a file: options, standard input, messages and the exit code.

use std::ffi::OsString;
use std::io::{Read, Write};
use std::path::Path;
use std::process::ExitCode;

/// An example's work, which turns its arguments into a report or an error message.
type Run = fn(&[OsString]) -> Result<String, String>;

pub fn main(usage: &str, run: Run) -> ExitCode {
    let arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
    match respond(&arguments, usage, run) {
        Ok(report) => {
            // A reader such as `head` may close the pipe early, which is no failure.
            let _ = writeln!(std::io::stdout(), "{}", report.trim_end());
            ExitCode::SUCCESS
        }
        Err(problem) => {
            eprintln!("{}: {problem}", env!("CARGO_CRATE_NAME"));
            ExitCode::FAILURE
        }
    }
}

/// Calls `run` only if no argument is an option, so that an option never becomes the name of a file.
pub fn respond(arguments: &[OsString], usage: &str, run: Run) -> Result<String, String> {
    if arguments.iter().any(|argument| argument == "--help" || argument == "-h") {
        return Ok(usage.into());
    }
    match arguments.iter().find(|&argument| argument != "-" && argument.as_encoded_bytes().starts_with(b"-")) {
        Some(option) => {
            Err(format!("unknown option `{0}`; for a file of that name, write `./{0}`\n{usage}", option.display()))
        }
        None => run(arguments),
    }
}

/// Reads a whole file, or standard input if the path is `-`.
pub fn read_input(path: &Path) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let result = if path == Path::new("-") {
        std::io::stdin().read_to_end(&mut bytes)
    } else {
        std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes))
    };
    result.map_err(|error| format!("cannot read it: {error}"))?;
    Ok(bytes)
}
