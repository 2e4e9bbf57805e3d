//! Factors and residues.

/// The prime factors of `n`, ascending, with repetition.
pub fn prime_factors(mut n: usize) -> Vec<usize> {
    let mut factors = Vec::new();
    let mut candidate = 2;
    while candidate * candidate <= n {
        if n.is_multiple_of(candidate) {
            factors.push(candidate);
            n /= candidate;
        } else {
            candidate += 1;
        }
    }
    factors.extend((n > 1).then_some(n));
    factors
}

pub fn largest_prime_factor(n: usize) -> usize {
    prime_factors(n).pop().unwrap_or(1)
}

pub fn is_prime(n: usize) -> bool {
    prime_factors(n).len() == 1
}

/// The coprime factors of `n`: one power of each prime.
pub fn prime_powers(n: usize) -> Vec<usize> {
    prime_factors(n).chunk_by(|a, b| a == b).map(|same| same.iter().product()).collect()
}

/// Every divisor of `n`, ascending.
pub fn divisors(n: usize) -> Vec<usize> {
    let mut divisors = vec![1];
    for same in prime_factors(n).chunk_by(|a, b| a == b) {
        let known = divisors.len();
        for index in 0..known * same.len() {
            divisors.push(divisors[index] * same[0]);
        }
    }
    divisors.sort_unstable();
    divisors
}

/// The largest divisor of `n` that is at most `limit`.
pub fn divisor_up_to(n: usize, limit: usize) -> usize {
    divisors(n).into_iter().take_while(|&divisor| divisor <= limit).last().unwrap_or(1)
}

pub fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}

pub fn mul_mod(a: usize, b: usize, modulus: usize) -> usize {
    (a as u64 * b as u64 % modulus as u64) as usize
}

/// The powers 1, g, g², … of the smallest generator g of the nonzero residues of `prime`.
pub fn generator_powers(prime: usize) -> Vec<usize> {
    (1..prime).map(|g| powers_mod(g, prime)).find(|cycle| cycle.len() == prime - 1).expect("a prime has a generator")
}

/// The powers 1, `base`, `base`², … modulo `prime`, until they repeat.
fn powers_mod(base: usize, prime: usize) -> Vec<usize> {
    std::iter::successors(Some(1), |&power| Some(mul_mod(power, base, prime)).filter(|&next| next != 1)).collect()
}

/// The index maps of Good and Thomas for coprime `factors`: the input and the output that stand at each position of a
/// row-major array with those dimensions.
pub fn coprime_maps(factors: &[usize]) -> (Vec<usize>, Vec<usize>) {
    let n: usize = factors.iter().product();
    let input_steps: Vec<isize> = factors.iter().map(|&factor| (n / factor) as isize).collect();
    let output_steps: Vec<isize> = factors.iter().map(|&factor| remainder_basis(factor, n) as isize).collect();
    (strided_residues(factors, &input_steps, n), strided_residues(factors, &output_steps, n))
}

/// The number below `n` that is 1 modulo `factor` and 0 modulo n/`factor`, as in the Chinese remainder theorem.
fn remainder_basis(factor: usize, n: usize) -> usize {
    (0..n).step_by(n / factor).find(|k| k % factor == 1).expect("the factors are coprime")
}

fn strided_residues(sizes: &[usize], strides: &[isize], modulus: usize) -> Vec<usize> {
    strided_sums(sizes, strides).into_iter().map(|sum| sum as usize % modulus).collect()
}

/// Every index below `sizes`, the last digit running fastest.
pub fn indices(sizes: &[usize]) -> impl Iterator<Item = Vec<usize>> + '_ {
    (0..sizes.iter().product()).map(move |position| index_at(sizes, position))
}

/// The index that `indices` has at `position`.
pub fn index_at(sizes: &[usize], mut position: usize) -> Vec<usize> {
    let mut index = sizes.to_vec();
    let mut digit = sizes.len();
    while digit > 0 {
        digit -= 1;
        index[digit] = position % sizes[digit];
        position /= sizes[digit];
    }
    index
}

/// The sum of the digits times their `strides`, for every index below `sizes`, in the order of `indices`.
pub fn strided_sums(sizes: &[usize], strides: &[isize]) -> Vec<isize> {
    let mut sums = vec![0];
    for (&size, &stride) in sizes.iter().zip(strides).rev() {
        let block = sums.len();
        let mut at = 0;
        while at < block * (size - 1) {
            sums.push(sums[at] + stride);
            at += 1;
        }
    }
    sums
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn factors_of_360() {
        assert_eq!(prime_factors(360), [2, 2, 2, 3, 3, 5]);
        assert_eq!(prime_powers(360), [8, 9, 5]);
        assert_eq!(divisors(360), (1..=360).filter(|d| 360 % d == 0).collect::<Vec<_>>());
    }

    #[test]
    fn three_generates_the_residues_of_seven() {
        assert_eq!(generator_powers(7), [1, 3, 2, 6, 4, 5]);
    }
}
