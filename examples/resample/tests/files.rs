//! What the program does with its arguments, and what it keeps of a file.

#[path = "../../support/folder.rs"]
mod folder;

use crate::{Recording, USAGE, WavFile, command, convert_file, run};
use folder::Folder;
use std::ffi::OsString;

fn chunk(name: &[u8], content: &[u8]) -> Vec<u8> {
    [name, &(content.len() as u32).to_le_bytes(), content, &vec![0; content.len() % 2]].concat()
}

fn shorts(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

fn longs(values: &[u32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

fn wav(format: &[u8], data: &[u8], after_data: &[u8]) -> Vec<u8> {
    chunk(b"RIFF", &[b"WAVE", &chunk(b"fmt ", format)[..], &chunk(b"data", data), after_data].concat())
}

/// Mono floats at 8 kHz.
fn silence(after_data: &[u8]) -> Vec<u8> {
    wav(&shorts(&[3, 1, 8000, 0, 32_000, 0, 4, 32]), &[0; 400], after_data)
}

fn content(file: &[u8], name: &[u8; 4]) -> Option<Vec<u8>> {
    WavFile::parse(file).unwrap().find(name).map(<[u8]>::to_vec)
}

#[test]
fn a_file_keeps_its_channels_and_its_duration() {
    let folder = Folder::new("duration");
    let [input, output] = ["in.wav", "out.wav"].map(|name| folder.file(name));
    let samples = shorts(&[0x2000, 0xc000]).repeat(4410);
    std::fs::write(&input, wav(&shorts(&[1, 2, 44_100, 0, 0, 0, 4, 16]), &samples, &[])).unwrap();
    assert!(run(&[input.clone(), output.clone(), "48k".into()]).unwrap_err().contains("not `48k`"));
    assert!(run(&[input.clone(), input.clone(), "48000".into()]).unwrap_err().contains("overwrite"));
    assert!(run(&[input, output.clone(), "48000".into()]).unwrap().contains("floats instead of 16-bit integers"));
    let Recording { rate, channels } = Recording::read(&std::fs::read(output).unwrap()).unwrap();
    assert_eq!((rate, channels.len(), channels[0].len()), (48_000, 2, 4800));
    assert!((channels[0][2400] - 0.25).abs() < 1e-5 && (channels[1][2400] + 0.5).abs() < 1e-5);
}

#[test]
fn the_extensible_form_keeps_the_meaning_of_its_channels() {
    let plain = [0, 0x10, 0x80, 0xaa00, 0x3800, 0x719b];
    let ambisonic = [0x0721, 0x11d3, 0x4486, 0xc1c8, 0xca, 0];
    for (mask, guid) in [(0x603, plain), (0, ambisonic)] {
        let format = [shorts(&[0xfffe, 4, 8000, 0, 0, 0, 12, 24, 22, 20, mask, 0, 1, 0]), shorts(&guid)].concat();
        let (file, report) = convert_file(&wav(&format, &[0; 120], &[]), 4000).unwrap();
        let expected = [shorts(&[0xfffe, 4, 4000, 0, 64_000, 0, 16, 32, 22, 32, mask, 0, 3, 0]), shorts(&guid)];
        assert_eq!(content(&file, b"fmt "), Some(expected.concat()));
        assert!(report.contains("instead of 20-bit integers"), "{report}");
    }
}

#[test]
fn the_report_names_the_encoding_that_is_replaced() {
    let cases = [
        (0x11, 8, 4, "IMA ADPCM\n"),
        (0x02, 8, 4, "Microsoft ADPCM\n"),
        (7, 1, 8, "µ-law\n"),
        (1, 4, 32, "32-bit integers, and have only 24 significant bits\n"),
        (3, 8, 64, "64-bit floats, and have only 24 significant bits\n"),
    ];
    for (code, block_len, bits, expected) in cases {
        let input = wav(&shorts(&[code, 1, 8000, 0, 0, 0, block_len, bits]), &[0; 16], &[]);
        let (file, report) = convert_file(&input, 8000).unwrap();
        assert_eq!(content(&file, b"fmt "), Some(shorts(&[3, 1, 8000, 0, 32_000, 0, 4, 32, 0])));
        assert!(report.ends_with(expected), "{report}");
    }
}

#[test]
fn tags_are_kept() {
    let (info, id3) = ([b"INFO", &chunk(b"INAM", b"Dawn\0")[..]].concat(), b"ID3\x04\0\0\0\0\0\x01.");
    let input = [id3, &silence(&[chunk(b"JUNK", b"odd"), chunk(b"LIST", &info)].concat())[..]].concat();
    let (file, report) = convert_file(&input, 12_000).unwrap();
    assert_eq!((content(&file, b"LIST"), content(&file, b"id3 ")), (Some(info), Some(id3.to_vec())));
    assert_eq!(file[4..8], longs(&[file.len() as u32 - 8]));
    assert!(!report.contains("note"), "{report}");
}

/// The chunks that count samples, with the same times at any rate.
fn timed_chunks(rate: u32) -> [(&'static [u8; 4], Vec<u8>); 4] {
    let millisecond = rate / 1000;
    let labels =
        [b"adtl", &chunk(b"labl", b"\x01\0\0\0Bird\0")[..], &chunk(b"ltxt", &longs(&[1, 4 * millisecond, 0, 0, 0]))];
    let sampler = [0, 0, 1_000_000_000 / rate, 60, 0, 0, 0, 1, 0, 1, 0, millisecond, 9 * millisecond - 1, 0, 0];
    [
        (b"cue ", longs(&[1, 1, 2 * millisecond, u32::from_le_bytes(*b"data"), 0, 0, 2 * millisecond])),
        (b"LIST", labels.concat()),
        (b"smpl", longs(&sampler)),
        (b"bext", [&[b'.'; 338][..], &(23 * 3600 * u64::from(rate)).to_le_bytes(), &[0; 256]].concat()),
    ]
}

#[test]
fn markers_loops_and_the_start_time_move_to_the_new_rate() {
    let input = silence(&timed_chunks(8000).map(|(name, content)| chunk(name, &content)).concat());
    for rate in [4000, 8000, 96_000] {
        let (file, _) = convert_file(&input, rate).unwrap();
        for (name, expected) in timed_chunks(rate) {
            assert_eq!(content(&file, name), Some(expected), "{} at {rate} Hz", name.escape_ascii());
        }
    }
}

#[test]
fn what_is_dropped_is_named() {
    let cases = [
        (chunk(b"PEAK", &[0; 16]), "dropped the chunk `PEAK`"),
        (chunk(b"bext", b"too short"), "dropped the chunk `bext`"),
        (chunk(b"cue ", &longs(&[1, 1, 0, 0, 0, 256, 3])), "dropped the chunk `cue `"),
        (chunk(b"data", &[0; 4]), "dropped all samples after the first"),
        (b"LIST\xff\0\0\0INFO".to_vec(), "dropped 12 bytes"),
    ];
    let (bare, _) = convert_file(&silence(&[]), 8000).unwrap();
    for (after_data, expected) in cases {
        let (file, report) = convert_file(&silence(&after_data), 8000).unwrap();
        assert!(file == bare && report.contains(expected), "{report}");
    }
}

fn respond(arguments: &[&str]) -> Result<String, String> {
    command::respond(&arguments.iter().map(OsString::from).collect::<Vec<_>>(), USAGE, run)
}

#[test]
fn an_option_is_never_the_name_of_a_file() {
    for arguments in [&["--help"][..], &["-h"], &["in.wav", "--help", "8000"], &["-x", "out.wav", "-h"]] {
        assert_eq!(respond(arguments).unwrap(), USAGE);
    }
    assert!(respond(&["in.wav", "-o", "8000"]).unwrap_err().starts_with("unknown option `-o`"));
    assert!(respond(&["--version"]).unwrap_err().starts_with("unknown option `--version`"));
    assert!(respond(&["in.wav", "-", "8000"]).unwrap_err().starts_with("the output must be a file"));
}

#[test]
#[cfg(unix)]
fn a_link_to_the_input_is_refused_as_the_output() {
    let folder = Folder::new("links");
    let [input, hard, symbolic] = ["in.wav", "hard.wav", "symbolic.wav"].map(|name| folder.file(name));
    std::fs::write(&input, "a recording").unwrap();
    std::fs::hard_link(&input, &hard).unwrap();
    std::os::unix::fs::symlink(&input, &symbolic).unwrap();
    for output in [hard, symbolic] {
        assert!(run(&[input.clone(), output, "8000".into()]).unwrap_err().contains("overwrite"));
    }
}
