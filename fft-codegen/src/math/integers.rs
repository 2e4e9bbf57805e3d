//! Factors and residues.

/// The prime factors of `n`, ascending, with repetition.
pub fn prime_factors(mut n: usize) -> Vec<usize> {
    let (mut factors, mut candidate) = (Vec::new(), 2);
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
    let powers = |g| std::iter::successors(Some(1), move |&p| Some(mul_mod(p, g, prime)).filter(|&next| next != 1));
    (1..prime).map(|g| powers(g).collect::<Vec<_>>()).find(|cycle| cycle.len() == prime - 1).expect("a prime has one")
}

/// The index maps of Good and Thomas for coprime `factors`: the input and the output that stand at each position of a
/// row-major array with those dimensions.
pub fn coprime_maps(factors: &[usize]) -> (Vec<usize>, Vec<usize>) {
    let n: usize = factors.iter().product();
    let spread = |step_of: &dyn Fn(usize) -> usize| {
        factors.iter().fold(vec![0], |map: Vec<usize>, &factor| {
            let step = step_of(factor);
            map.iter().flat_map(|&base| (0..factor).map(move |digit| (base + mul_mod(digit, step, n)) % n)).collect()
        })
    };
    let unit = |factor: usize| (0..n).step_by(n / factor).find(|k| k % factor == 1).expect("the factors are coprime");
    (spread(&|factor| n / factor), spread(&unit))
}

/// Every index below `sizes`, the last digit running fastest.
pub fn indices(sizes: &[usize]) -> impl Iterator<Item = Vec<usize>> + '_ {
    (0..sizes.iter().product()).map(move |mut rest: usize| {
        let mut index = vec![0; sizes.len()];
        for (digit, &size) in index.iter_mut().zip(sizes).rev() {
            *digit = rest % size;
            rest /= size;
        }
        index
    })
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
