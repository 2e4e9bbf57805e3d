//! Whoever names the target writes `unsafe`, and the lint sees it.
#![forbid(unsafe_code)]

fn main() {
    let _ = kronfft::__with_features! { unsafe value kronfft [big_endian] () n = 2 };
}
