//! Ranks kernels for 1024 points on this machine: `cargo run --release --example tune [-- --csv]`

fn main() {
    let candidates = kronfft::candidates!(n = 1024, algo = [auto, stockham, cooley_tukey, pease], radix = [auto, 4]);
    let report = kronfft::tune::rank(&candidates);
    if std::env::args().any(|argument| argument == "--csv") {
        print!("{}", report.to_csv());
    } else {
        println!("{report}");
    }
}
