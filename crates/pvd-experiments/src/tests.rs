use std::fs;

use anyhow::Result;
use pvd::{Costs, Handle, Object, ObjectSet, Point, Space};
use pvd_workload::{Distribution, Heading, Walk, objects};

use crate::measure::measure;
use crate::method::{Follower, Method};
use crate::plan::{Plan, SIDE, Sizes};
use crate::{family::Family, paged::Boxes, published::PagedCells};
use crate::{subject::Subject, truth::Checked};

const TINY: Plan = Plan {
    line: Sizes { swept: &[5, 10], usual: 10 },
    plane: Sizes { swept: &[5, 10], usual: 10 },
    paths: 1,
    leg_positions: 10,
    ..Plan::QUICK
};

/// Always names the first object, at one request a position.
struct Stubborn(Costs);

impl Follower for Stubborn {
    fn answer(&mut self, _: Point) -> Result<Handle> {
        self.0.requests += 1;
        Ok(Handle(0))
    }

    fn spent(&self) -> Costs {
        self.0
    }
}

#[test]
fn a_wrong_answer_fails_an_exact_method_and_is_counted_against_a_published_one() -> Result<()> {
    let pair = [Object::interval("a", -1.0, 1.0)?, Object::interval("b", 24.0, 26.0)?];
    let set = ObjectSet::from_objects(Space::Line, pair)?;
    let path = (0..20).map(|x| Point::from_axes([x.into(), 0.0, 0.0])).collect();
    let paths = [Checked::new(&set, path)?];
    let run =
        |method| measure(&TINY, &[method], &paths, |_| Ok(Box::new(Stubborn(Costs::default()))));

    for method in [
        Method::Sampled,
        Method::Precomputed(0),
        Method::Ahead,
        Method::Incremental(1),
        Method::PublishedSampled,
    ] {
        let error = format!("{:#}", run(method).unwrap_err());
        assert!(error.starts_with(&format!("{method}: wrong answer at [13.0,")), "{error}");
    }
    let tallies = run(Method::PublishedPrecomputed(0))?.remove(0);
    let counts = tallies.iter().map(|tally| (tally.positions, tally.costs.requests, tally.wrong));
    assert_eq!(counts.collect::<Vec<_>>(), [(10, 10, 0), (20, 20, 7)]);
    Ok(())
}

#[test]
fn the_truth_is_not_the_nearest_centre() -> Result<()> {
    let at = |x| Point::from_axes([x, 0.0, 0.0]);
    let pair = [Object::new("vague", at(0.0), 15.0)?, Object::new("sharp", at(100.0), 2.5)?];
    let set = ObjectSet::from_objects(Space::Plane, pair)?;
    let checked = Checked::new(&set, [0.0, 49.8, 100.0].map(at).into())?;
    assert_eq!(checked.right, [[Handle(0)], [Handle(1)], [Handle(1)]]);
    Ok(())
}

#[test]
fn a_node_holds_50_entries_in_the_plane_and_83_on_the_line() -> Result<()> {
    for (space, most) in [(Space::Plane, 50), (Space::Line, 83)] {
        for (count, pages) in [(most, 1), (most + 1, 3)] {
            let set = objects(space, Distribution::Uniform, count, 1).unwrap();
            let boxes = set.objects().iter().map(|object| object.bounds(space)).enumerate();
            assert_eq!(Boxes::new(space, boxes)?.search(&set.bounds(), |_| {})?, pages);
        }
    }
    Ok(())
}

#[test]
fn a_window_changes_the_requests_of_the_published_method_and_not_its_answers() -> Result<()> {
    let set = objects(Space::Plane, Distribution::Uniform, 60, 1).unwrap();
    let subject = Subject::build(&set, &|_| {})?;
    let cells = PagedCells::new(&subject.diagram)?;
    let mut requests = Vec::new();
    for side in [0, 4_000] {
        let mut query = subject.start(Method::PublishedPrecomputed(side), &cells)?;
        let mut cursor = subject.diagram.cursor();
        for at in Walk::new(Space::Plane, Heading::Directional, SIDE, 1).step(50.0).take(2_000) {
            assert_eq!(query.answer(at)?, cursor.advance(at)?.handle());
        }
        assert!(query.spent().requests <= cursor.costs().requests);
        requests.push(query.spent().requests);
    }
    assert!(2 * requests[1] < requests[0], "{requests:?}");
    Ok(())
}

#[test]
fn a_real_set_is_scaled_with_its_radii_or_refused() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let read = |text: &str| {
        let file = folder.path().join("real.csv");
        fs::write(&file, text)?;
        Family::real(&file, &TINY)
    };
    let family = read("x,y,radius\n100,7,1\n117,15,2\n")?;
    let last = &family.sets[0].objects()[1];
    // A set's box is rounded outwards.
    assert!(last.centre().chord(Point::from_axes([9_000.0, 4_500.0, 0.0])) < 1e-9);
    assert!((last.radius() - 1_000.0).abs() < 1e-9);
    for (text, cause) in [
        ("lon,lat,radius\n1,2,3\n4,5,6\n", "in the plane"),
        ("x,y,radius\n1,2,0\n1,2,0\n", "two different centres"),
    ] {
        assert!(read(text).is_err_and(|error| error.to_string().contains(cause)), "{text}");
    }
    Ok(())
}

#[test]
fn a_run_writes_every_sweep() -> Result<()> {
    let folder = tempfile::tempdir()?;
    crate::run(&TINY, None, folder.path())?;
    assert_eq!(fs::read_dir(folder.path())?.count(), 2 + 4 * 4);

    let table = fs::read_to_string(folder.path().join("results.csv"))?;
    // Families, kinds of path and values, by the methods of the four sweeps.
    assert_eq!(table.lines().skip(1).count(), 4 * 2 * 2 * (7 + 7 + 5 + 4));
    let row = table.lines().find(|row| row.starts_with("2D,Z,10,length,50,random,sampled,"));
    assert_eq!(row.and_then(|row| row.split(',').nth(9)), Some("10.0"));
    Ok(())
}
