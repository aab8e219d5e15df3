//! The quadrature rule: 15 Gauss-Legendre nodes on `0..1`, and the right end in the 16th lane.

/// The number of lanes in which a panel is sampled.
pub(crate) const NODES: usize = 16;

/// The lane of the right end. It has no weight, and tells how much probability is left.
pub(crate) const END: usize = NODES - 1;

pub(crate) struct Rule<R> {
    pub(crate) nodes: [R; NODES],
    pub(crate) weights: [R; NODES],
    /// Weights that give an integrand's last two orthonormal Legendre coefficients. They vanish on
    /// polynomials below degree 13, and so measure what the nodes fail to resolve.
    pub(crate) tails: [[R; NODES]; 2],
}

pub(crate) const DOUBLE: Rule<f64> = gauss_legendre();

pub(crate) const SINGLE: Rule<f32> = Rule {
    nodes: narrow(DOUBLE.nodes),
    weights: narrow(DOUBLE.weights),
    tails: [narrow(DOUBLE.tails[0]), narrow(DOUBLE.tails[1])],
};

const fn narrow(values: [f64; NODES]) -> [f32; NODES] {
    let (mut narrowed, mut lane) = ([0.0; NODES], 0);
    while lane < NODES {
        narrowed[lane] = values[lane] as f32;
        lane += 1;
    }
    narrowed
}

const fn legendre(degree: usize, x: f64) -> f64 {
    let (mut previous, mut current, mut n) = (0.0, 1.0, 0.0);
    while n < degree as f64 {
        (previous, current) = (current, ((2.0 * n + 1.0) * x * current - n * previous) / (n + 1.0));
        n += 1.0;
    }
    current
}

const fn gauss_legendre() -> Rule<f64> {
    /// Less than the distance between two roots, and never lands on the root at 0.
    const STRIDE: f64 = 2.0 / 101.0;
    const SQRT_27: f64 = 5.196152422706632;
    const SQRT_29: f64 = 5.385164807134504;

    let mut rule = Rule { nodes: [1.0; NODES], weights: [0.0; NODES], tails: [[0.0; NODES]; 2] };
    let (mut lane, mut left) = (0, -1.0);
    while lane < END {
        let (mut low, mut high) = (left, left + STRIDE);
        left = high;
        if legendre(END, low) * legendre(END, high) > 0.0 {
            continue;
        }
        let mut halvings = 0;
        while halvings < 60 {
            let middle = 0.5 * (low + high);
            if legendre(END, low) * legendre(END, middle) > 0.0 {
                low = middle
            } else {
                high = middle
            }
            halvings += 1;
        }
        let scaled = END as f64 * legendre(END - 1, high);
        let weight = (1.0 - high * high) / (scaled * scaled);
        rule.nodes[lane] = 0.5 * (high + 1.0);
        rule.weights[lane] = weight;
        rule.tails[0][lane] = weight * SQRT_27 * legendre(13, high);
        rule.tails[1][lane] = weight * SQRT_29 * legendre(14, high);
        lane += 1;
    }
    rule
}

#[cfg(test)]
mod tests {
    use super::*;

    fn apply(weights: [f64; NODES], power: i32) -> f64 {
        DOUBLE.nodes.iter().zip(weights).map(|(node, weight)| weight * node.powi(power)).sum()
    }

    #[test]
    fn integrates_polynomials_up_to_degree_29() {
        for power in 0..30 {
            assert!((apply(DOUBLE.weights, power) * f64::from(power + 1) - 1.0).abs() < 1e-13);
        }
    }

    #[test]
    fn tails_vanish_below_degree_13_only() {
        for power in 0..13 {
            assert!(DOUBLE.tails.iter().all(|&tail| apply(tail, power).abs() < 1e-14));
        }
        assert!(apply(DOUBLE.tails[0], 13) > 1e-9);
    }
}
