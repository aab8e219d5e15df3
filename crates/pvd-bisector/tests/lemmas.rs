//! Each of the paper's lemmas, and dominance, held against Equation 1.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use pvd_bisector::line::{self, Bisector};
use pvd_bisector::plane::{self, Midline};
use pvd_bisector::{Pair, dominates};
use pvd_integrate::Integrator;
use pvd_model::{Object, Point, Space, Tolerance};

fn point(x: f64, y: f64) -> Point {
    Point::from_axes([x, y, 0.0])
}

fn object(x: f64, y: f64, radius: f64) -> Object {
    Object::new("", point(x, y), radius).unwrap()
}

fn pair(space: Space, objects: &[Object]) -> Pair<'_> {
    Pair::new(space, objects, 0, 1, Tolerance::MIN).unwrap()
}

fn others(y: f64) -> impl Strategy<Value = Vec<Object>> {
    prop::collection::vec(
        (-40.0..60.0, -1.0..1.0, 0.0..15.0)
            .prop_map(move |(x, v, r): (_, f64, _)| object(x, v * y, r)),
        0..4,
    )
}

/// The two tie at the bisector that the lemmas give, and the left one leads just before it.
fn assert_changes_hands(objects: &[Object], expected: f64) {
    let mut pair = pair(Space::Line, objects);
    let Some(Bisector::At(x)) = line::by_lemma(&pair) else { panic!("no lemma for {objects:?}") };
    let side = (objects[1].centre().axes()[0] - objects[0].centre().axes()[0]).signum();
    assert!((x - expected).abs() < 1e-12);
    assert!(pair.lead(point(x, 0.0)).abs() < 1e-9);
    let (before, after) =
        (side * pair.lead(point(x - 0.01, 0.0)), side * pair.lead(point(x + 0.01, 0.0)));
    assert!(if objects.len() == 2 {
        before > 0.0 && after < 0.0
    } else {
        before > -1e-12 && after < 1e-12
    });
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn lemma_4_1_holds_among_any_others(radius in 0.1..15.0_f64, apart in 0.1..40.0_f64, others in others(0.0)) {
        assert_changes_hands(&[vec![object(0.0, 0.0, radius), object(apart, 0.0, radius)], others].concat(), apart / 2.0);
    }

    #[test]
    fn lemma_4_2(a in 0.1..15.0_f64, b in 0.0..15.0_f64, gap in 0.0..20.0_f64) {
        let apart = a + b + gap;
        assert_changes_hands(&[object(0.0, 0.0, a), object(apart, 0.0, b)], apart / 2.0);
    }

    #[test]
    fn lemma_4_3_with_a_common_end(long in 1.0..30.0_f64, share in 0.0..0.99_f64) {
        let interval = |lower, upper| Object::interval("", lower, upper).unwrap();
        let x = (long / 2.0 + long * share) / 2.0;
        assert_changes_hands(&[interval(0.0, long), interval(0.0, long * share)], x);
        assert_changes_hands(&[interval(-long * share, 0.0), interval(-long, 0.0)], -x);
    }

    #[test]
    fn lemma_4_3_with_a_common_midpoint(long in 1.0..15.0_f64, share in 0.0..0.9_f64, beyond in 0.0..100.0_f64) {
        let objects = [object(0.0, 0.0, long * share), object(0.0, 0.0, long)];
        let (mut pair, x) = (pair(Space::Line, &objects), (long + long * share) / 2.0);
        prop_assert_eq!(line::by_lemma(&pair), Some(Bisector::Between(-x, x)));
        for side in [-1.0, 1.0] {
            prop_assert!(pair.lead(point(side * 0.99 * x, 0.0)) > 0.0);
            prop_assert!(pair.lead(point(side * (x + beyond), 0.0)).abs() < 1e-9);
        }
    }

    #[test]
    fn the_search_finds_a_tie_on_the_line(a in 0.1..15.0_f64, b in 0.1..15.0_f64, apart in -30.0..30.0_f64, others in others(0.0)) {
        let objects = [vec![object(0.0, 0.0, a), object(apart, 0.0, b)], others].concat();
        let mut pair = pair(Space::Line, &objects);
        match line::bisector(&mut pair) {
            Some(Bisector::At(x)) => prop_assert!(pair.lead(point(x, 0.0)).abs() < 1e-6),
            other => prop_assert!(other.is_none() && objects.len() > 2, "{other:?}"),
        }
    }

    #[test]
    fn lemma_4_4_holds_among_any_others(radius in 0.1..15.0_f64, apart in 0.1..40.0_f64, along in -60.0..60.0_f64, others in others(40.0)) {
        let objects = [vec![object(0.0, 0.0, radius), object(apart, 0.0, radius)], others].concat();
        let mut pair = pair(Space::Plane, &objects);
        prop_assert_eq!(plane::shift(&mut pair, along), Some(0.0));
        prop_assert!(pair.lead(point(apart / 2.0, along)).abs() < 2e-9);
    }

    #[test]
    fn lemma_4_5_the_shift_is_greatest_on_the_axis(large in 6.0..15.0_f64, small in 0.5..5.0_f64, gap in 0.0..60.0_f64, along in 1.0..100.0_f64) {
        let objects = [object(0.0, 0.0, large), object(large + small + gap, 0.0, small)];
        let mut pair = pair(Space::Plane, &objects);
        let [axis, near, far] = [0.0, along, 3.0 * along].map(|along| -plane::shift(&mut pair, along).unwrap());
        prop_assert!(axis >= near - 1e-6 && near >= far - 1e-6 && far > 0.0, "{axis} {near} {far}");
    }

    #[test]
    fn lemma_4_6_the_shift_grows_towards_the_larger(large in 6.0..12.0_f64, small in 0.5..5.0_f64, gap in 3.0..60.0_f64) {
        let apart = large + small + gap;
        let [shift, grown] = [large, large + 3.0].map(|radius| {
            plane::shift(&mut pair(Space::Plane, &[object(0.0, 0.0, radius), object(apart, 0.0, small)]), 0.0).unwrap()
        });
        prop_assert!(-apart / 2.0 < grown && grown < shift && shift < 0.0);
    }

    #[test]
    fn lemma_4_7_a_third_matters_only_where_it_has_a_chance(
        (a, b, c) in (0.5..15.0, 0.5..15.0, 0.5..15.0),
        (x, y) in (-40.0..90.0, -90.0..90.0),
        places in prop::collection::vec(-150.0..150.0, 20),
    ) {
        let objects = [object(0.0, 0.0, a), object(50.0, 10.0, b), object(x, y, c)];
        let midline = Midline::new(&objects[0], &objects[1]).unwrap();
        let parts = plane::influenced(&objects[0], &objects[1], &objects[2], -150.0..=150.0);
        for along in places {
            let p = Integrator::new().probabilities_at(Space::Plane, &objects, midline.point(along, 0.0), Tolerance::MIN);
            prop_assert_eq!(p[2] > 0.0, parts.iter().any(|part| part.contains(&along)), "{} in {:?}", along, parts);
        }
    }

    #[test]
    fn dominance_holds_among_any_others(
        space in prop::sample::select(&[Space::Line, Space::Plane][..]),
        (d, a, b) in (0.0..20.0, 0.0..15.0, 0.0..15.0),
        others in others(0.0),
    ) {
        let first = object(d, 0.0, a);
        let law = |object: &Object| object.distance_law(space, Point::default());
        // The nearest place at which the second is dominated.
        let seconds = (0..4000).map(|step| object(-0.02 * f64::from(step), 0.0, b));
        let second = seconds.into_iter().find(|second| dominates(&law(&first), &law(second))).unwrap();
        prop_assert!(pair(space, &[vec![first, second], others].concat()).lead(Point::default()) > -2e-9);
    }
}

#[test]
fn dominance_needs_its_side_condition() {
    let objects = [object(0.0, 0.0, 3.0), object(1.0, 0.0, 2.0)];
    let [a, b] =
        objects.each_ref().map(|object| object.distance_law(Space::Plane, Point::default()));
    assert!(!dominates(&a, &b));
    assert!((pair(Space::Plane, &objects).lead(Point::default()) + 1.0 / 3.0).abs() < 1e-8);
}
