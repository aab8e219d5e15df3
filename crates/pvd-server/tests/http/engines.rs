//! Each engine answers through a server as it does on the file.

use std::time::Duration;

use pvd::{Bounds, BuildOptions, Costs, Law, Object, Point, QueryOptions, Space, Update};
use pvd_client::{Remote, RemoteOptions};

use crate::support::{ENGINES, Site, at, eager, index, loopback, query};

/// Spreads places evenly over the cube from 0 to 100; on the globe, across the antimeridian.
fn place(space: Space, number: f64) -> Point {
    let [x, y, z] = [0.819_172_5, 0.671_043_6, 0.549_700_5].map(|a| 100.0 * (a * number).fract());
    let coordinates =
        if space == Space::Globe { [179.95 + 1e-3 * x, 1e-3 * y, 0.0] } else { [x, y, z] };
    space.point(&coordinates[..space.dimension()]).unwrap()
}

fn object(space: Space, number: u32) -> Object {
    let radius = f64::from(number % 4) * if space == Space::Globe { 111.0 } else { 1.0 };
    Object::new(format!("é {number}"), place(space, number.into()), radius).unwrap()
}

fn patient() -> RemoteOptions {
    eager().poll(Duration::MAX)
}

fn assert_alike(space: Space, count: u32) {
    let objects = (0..count).map(|number| object(space, number));
    let site = Site::new(space, objects.collect(), &BuildOptions::default());
    let server = site.serve(loopback());
    let (local, remote) = (site.open(false).index(), index(&server.url(), &patient()));
    assert_eq!(remote.summary(), local.summary());
    let far = space.point(&[-80.0; 3][..space.dimension()]).unwrap();
    let leg = |leg: f64| {
        let (from, to) = (place(space, leg + 0.5), place(space, leg + 1.5));
        (0..20).map(move |step| space.between(from, to, f64::from(step) / 20.0))
    };
    let mut total = Costs::default();
    for engine in ENGINES {
        let [mut local, mut remote] = [&local, &remote].map(|index| query(index, engine));
        for at in leg(0.0).chain([far]).chain(leg(7.0)) {
            assert_eq!(remote.advance(at).unwrap(), local.advance(at).unwrap());
        }
        for at in leg(3.0) {
            assert_eq!(remote.chances(at).unwrap(), local.chances(at).unwrap());
        }
        for at in leg(5.0).step_by(4) {
            assert_eq!(remote.changes(at).unwrap(), local.changes(at).unwrap());
        }
        let counts = |costs: Costs| (costs.requests, costs.bytes, costs.page_reads);
        assert_eq!(counts(remote.costs()), counts(local.costs()), "{engine:?}");
        total += remote.costs();
    }
    let stats = server.stats();
    assert_eq!(
        [stats.requests, stats.bytes, stats.page_reads, stats.disk_reads, stats.polls],
        [total.requests, total.bytes, total.page_reads, total.disk_reads, 0]
    );
}

#[test]
fn on_the_line() {
    assert_alike(Space::Line, 40);
}

#[test]
fn in_the_plane() {
    assert_alike(Space::Plane, 80);
}

#[test]
fn on_the_globe() {
    assert_alike(Space::Globe, 50);
}

#[test]
fn in_a_volume() {
    assert_alike(Space::Volume, 6);
}

#[test]
fn objects_of_every_space_and_law_arrive_to_the_bit() {
    for space in [Space::Line, Space::Plane, Space::Globe, Space::Volume] {
        let options = BuildOptions::default().diagram(false);
        let site = Site::new(space, vec![object(space, 0)], &options);
        let server = site.serve_writable(loopback());
        let remote = Remote::connect(&server.url(), &eager()).unwrap();
        let sent = [object(space, 1), object(space, 2).with_law(Law::Gaussian)];
        let done = remote.update(&Update::default().remove(["é 0"]).insert(sent.clone())).unwrap();
        assert_eq!((done.added, done.moved, done.removed, done.version), (2, 0, 1, 2));

        let index = index(&server.url(), &eager());
        let held = index.objects_around(&index.summary().bounds).unwrap();
        let same = |(a, b): (&Object, &Object)| a.is_copy_of(b) && a.id() == b.id();
        assert!(held.len() == 2 && held.iter().zip(&sent).all(same), "{held:?}");
    }
}

#[test]
fn a_crowd_is_sent_whole_however_small_the_limit_on_k() {
    let copies = (0..3000).map(|id| Object::new(id.to_string(), at(0.0, 0.0), 5.0).unwrap());
    let site = Site::new(Space::Plane, copies.collect(), &BuildOptions::default().diagram(false));
    let server = site.serve(loopback().max_k(30));
    let index = index(&server.url(), &eager());
    assert_eq!(index.objects_around(&Bounds::at(at(1.0, 1.0))).unwrap().len(), 3000);
    let mut query = index.query(&QueryOptions::default()).unwrap();
    assert_eq!(query.advance(at(1.0, 1.0)).unwrap().id(), "0");
}

#[test]
fn an_endless_window_fetches_the_whole_diagram_once() {
    let site = Site::grid();
    let server = site.serve(loopback());
    let options = QueryOptions::default().window(f64::INFINITY);
    let mut query = index(&server.url(), &eager()).query(&options).unwrap();
    assert_eq!(query.advance(at(0.0, 0.0)).unwrap().id(), "0/0");
    assert_eq!(query.advance(at(390.0, 20.0)).unwrap().id(), "39/2");
    assert_eq!(query.costs().requests, 1);
}
