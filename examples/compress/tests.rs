#[path = "../support/folder.rs"]
mod folder;
#[path = "../support/test_png.rs"]
mod test_png;

use super::*;
use folder::Folder;
use png::BitDepth::{Eight, Sixteen, Two};
use png::ColorType::{Grayscale, Indexed, Rgb, Rgba};
use test_png::png_file;

/// The length of the chunk `IEND`, with which every file ends.
const END_LEN: usize = 12;

fn chunk(name: &[u8; 4], content: &[u8]) -> Vec<u8> {
    let checked = [name, content].concat();
    [&(content.len() as u32).to_be_bytes()[..], &checked, &crc32fast::hash(&checked).to_be_bytes()].concat()
}

fn grey_pixel(chunks: &[(&[u8; 4], &[u8])]) -> Vec<u8> {
    png_file([1, 1], Grayscale, Eight, chunks, &[100])
}

fn with_last_chunk(file: &[u8], chunk: &[u8]) -> Vec<u8> {
    let (front, end) = file.split_at(file.len() - END_LEN);
    [front, chunk, end].concat()
}

/// The file as it is written again, and the notes about it.
fn rewritten(file: &[u8]) -> (Vec<u8>, String) {
    let picture = Picture::decode(file).unwrap();
    (picture.encode().unwrap(), picture.notes())
}

#[test]
fn a_larger_step_keeps_less_at_either_depth_and_leaves_transparency_alone() {
    let (width, height) = (21, 13);
    let levels = (0..width * height).flat_map(|at| [at % width * 9, at / width * 15, at * at % 40, at % 256]);
    for (depth, bytes_each) in [(Eight, 1), (Sixteen, 2)] {
        let pixels: Vec<u8> = levels.clone().flat_map(|level| vec![level as u8; bytes_each]).collect();
        let original = Picture::decode(&png_file([width, height], Rgba, depth, &[], &pixels)).unwrap();
        let [fine, coarse] = [1.0, 30.0].map(|step| {
            let mut picture = original.clone();
            let kept = compress(&mut picture, step);
            assert!(picture.samples.iter().zip(&original.samples).skip(3).step_by(4).all(|(a, b)| a == b));
            (kept, psnr(&picture, &original))
        });
        assert!(fine.1 > 48.0 && (25.0..35.0).contains(&coarse.1) && coarse.0 < fine.0 / 3.0, "{fine:?} {coarse:?}");
    }
}

#[test]
fn a_white_that_overshoots_stays_white() {
    // The only coefficient is 8·255 = 2040, which rounds up to 2100.
    let mut picture = Picture::decode(&png_file([8, 8], Grayscale, Eight, &[], &[255; 64])).unwrap();
    compress(&mut picture, 700.0);
    assert_eq!(picture.samples, [255; 64]);
}

#[test]
fn a_file_keeps_its_sixteen_bits_and_all_that_is_still_true() {
    let chunks: [(&[u8; 4], &[u8]); 12] = [
        (b"gAMA", &45_455_u32.to_be_bytes()),
        (b"cHRM", &[0, 0, 100, 0].repeat(8)),
        (b"sRGB", &[0]),
        (b"iCCP", b"Camera\0\0\x78\x9c\x03\0\0\0\0\x01"),
        (b"cICP", &[9, 16, 0, 1]),
        (b"mDCV", &[1; 24]),
        (b"pHYs", &[0, 0, 46, 35, 0, 0, 46, 35, 1]),
        (b"bKGD", &[1, 2, 3, 4, 5, 6]),
        (b"eXIf", b"MM\0*\0\0\0\x08\0\0\0\0\0\0"),
        (b"tEXt", b"Author\0Ren\xe9"),
        (b"iTXt", b"Title\0\0\0en\0\0Harbour"),
        (b"prVt", b"private, and marked as safe to copy"),
    ];
    // A step of 1 does not change a flat block whose level is a multiple of 257, so the whole file must come back.
    let file = png_file([8, 8], Rgb, Sixteen, &chunks, &[0x12; 8 * 8 * 6]);
    let file = with_last_chunk(&file, &chunk(b"tEXt", b"Comment\0after the pixels"));
    let folder = Folder::new("metadata");
    let [input, output] = ["in.png", "out.png"].map(|name| folder.file(name));
    std::fs::write(&input, &file).unwrap();
    let report = run(&[input, output.clone(), "1".into()]).unwrap();
    assert_eq!(std::fs::read(output).unwrap(), file);
    assert!(!report.contains("note"), "{report}");
}

#[test]
fn the_low_byte_of_a_sample_survives() {
    let mut picture = Picture::decode(&png_file([1, 1], Grayscale, Sixteen, &[], &[0x12, 0x84])).unwrap();
    compress(&mut picture, 0.1);
    let sample = Picture::decode(&picture.encode().unwrap()).unwrap().samples[0];
    assert!(sample.abs_diff(0x1284) <= 2, "{sample:#x}");
}

#[test]
fn what_is_dropped_is_named() {
    let mut damaged = chunk(b"tEXt", b"Title\0Harbour");
    damaged[10] ^= 1;
    let frame = [&[0, 1, 1, 0, 0].map(u32::to_be_bytes).concat()[..], &[0; 6]].concat();
    let cases = [
        (grey_pixel(&[(b"sBIT", &[5])]), "dropped the chunk `sBIT`"),
        (grey_pixel(&[(b"tIME", &[7, 208, 1, 1, 0, 0, 0])]), "dropped the chunk `tIME`"),
        (grey_pixel(&[(b"prVT", b"private, and marked as unsafe to copy")]), "dropped the chunk `prVT`"),
        (grey_pixel(&[(b"acTL", &[0, 0, 0, 1, 0, 0, 0, 0]), (b"fcTL", &frame)]), "dropped the animation"),
        (with_last_chunk(&grey_pixel(&[]), &damaged), "`tEXt`, whose checksum is wrong"),
        ([grey_pixel(&[]), b"more".to_vec()].concat(), "dropped 4 bytes"),
    ];
    for (file, expected) in cases {
        let (file, notes) = rewritten(&file);
        assert!(notes.contains(expected) && notes.lines().count() == 1, "{notes}");
        assert_eq!(file, grey_pixel(&[]), "{expected}");
    }
}

#[test]
fn a_thumbnail_of_the_original_is_pointed_out() {
    for exif in [b"MM\0*\0\0\0\x08\0\0\0\0\0\x0e", b"II*\0\x08\0\0\0\0\0\x0e\0\0\0"] {
        assert!(rewritten(&grey_pixel(&[(b"eXIf", exif)])).1.contains("thumbnail still shows the original"));
    }
}

#[test]
fn transparency_and_background_are_expanded_with_the_pixels() {
    let chunks: [(&[u8; 4], &[u8]); 3] = [(b"PLTE", &[1, 2, 3, 4, 5, 6]), (b"tRNS", &[7]), (b"bKGD", &[1])];
    let (file, notes) = rewritten(&png_file([2, 1], Indexed, Eight, &chunks, &[0, 1]));
    assert_eq!(file, png_file([2, 1], Rgba, Eight, &[(b"bKGD", &[0, 4, 0, 5, 0, 6])], &[1, 2, 3, 7, 4, 5, 6, 255]));
    assert!(notes.contains("palette is expanded") && notes.contains("alpha channel"), "{notes}");

    let (file, notes) = rewritten(&png_file([2, 1], Grayscale, Two, &[(b"bKGD", &[0, 2])], &[0b0111_0000]));
    assert_eq!(file, png_file([2, 1], Grayscale, Eight, &[(b"bKGD", &[0, 170])], &[85, 255]));
    assert!(notes.contains("from 2 to 8 bits"), "{notes}");
}
