//! A remote query keeps up with its server.

use std::sync::Arc;
use std::time::Duration;

use pvd::{Engine, Index, Update};
use pvd_client::Remote;

use crate::support::{ENGINES, Site, at, disc, eager, index, loopback, query};

#[test]
fn an_update_nearby_is_seen_and_one_far_away_costs_no_request() {
    let site = Site::grid();
    let server = site.serve_writable(loopback());
    let writer = Remote::connect(&server.url(), &eager()).unwrap();
    let (index, here, mut polls) = (index(&server.url(), &eager()), at(23.0, 13.0), 0);
    for engine in ENGINES {
        let mut query = query(&index, engine);
        let mut ask = || (query.advance(here).unwrap().id().to_owned(), query.costs().requests);
        assert_eq!(ask(), ("2/1".into(), 1));
        writer.update(&Update::default().insert([disc("new", 385.0, 15.0)])).unwrap();
        assert_eq!(ask(), ("2/1".into(), 1 + u64::from(engine == Engine::Sampled)));
        writer.update(&Update::default().insert([disc("new", 24.0, 14.0)])).unwrap();
        assert_eq!(ask().0, "new");
        writer.update(&Update::default().remove(["new"])).unwrap();
        assert_eq!(ask().0, "2/1");
        polls += query.costs().polls;
    }
    assert_eq!((polls, server.stats().polls, server.stats().updates), (15, 15, 9));
}

#[test]
fn a_read_only_server_passes_on_the_commits_of_another_writer() {
    let site = Site::grid();
    let server = site.serve(loopback());
    let mut query = query(&index(&server.url(), &eager()), Engine::Precomputed);
    assert_eq!(query.advance(at(23.0, 13.0)).unwrap().id(), "2/1");
    site.open(true).update(&Update::default().insert([disc("new", 24.0, 14.0)])).unwrap();
    assert_eq!(query.advance(at(23.0, 13.0)).unwrap().id(), "new");
}

#[test]
fn a_client_sees_its_own_update_at_once_and_its_queries_share_the_poll() {
    let site = Site::grid();
    let server = site.serve_writable(loopback());
    let remote = Arc::new(Remote::connect(&server.url(), &eager().poll(Duration::MAX)).unwrap());
    let mut queries = ENGINES.map(|engine| query(&Index::from_source(remote.clone()), engine));
    let mut ask =
        || queries.each_mut().map(|query| query.advance(at(23.0, 13.0)).unwrap().id().to_owned());
    assert_eq!(ask(), ["2/1"; 3]);
    remote.update(&Update::default().insert([disc("new", 24.0, 14.0)])).unwrap();
    assert_eq!(ask(), ["new"; 3]);
    assert_eq!(server.stats().polls, 1);
}

#[test]
fn a_store_can_be_emptied_and_filled_under_a_query() {
    let site = Site::new(pvd::Space::Plane, vec![disc("a", 0.0, 0.0)], &Default::default());
    let server = site.serve_writable(loopback());
    let writer = Remote::connect(&server.url(), &eager()).unwrap();
    let mut query = query(&index(&server.url(), &eager()), Engine::Precomputed);
    assert_eq!(query.advance(at(1.0, 1.0)).unwrap().id(), "a");
    writer.update(&Update::default().remove(["a"])).unwrap();
    assert_eq!(query.advance(at(1.0, 1.0)).unwrap_err().to_string(), "there are no objects");
    writer.update(&Update::default().insert([disc("b", 900.0, 0.0)])).unwrap();
    assert_eq!(query.advance(at(1.0, 1.0)).unwrap().id(), "b");
}
