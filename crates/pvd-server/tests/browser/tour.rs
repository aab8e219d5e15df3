//! What the page must do in every space that it draws.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use pvd::{Bounds, BuildOptions, Costs, Object, Point, Space, Update};
use pvd_cell::Tile;

use crate::driver::{down, to, up};
use crate::page::Page;
use crate::world::{MARKUP, objects, place, shifted};

const BAND: [u8; 4] = [0xa2, 0xa7, 0xb0, 0xff];
const GROUND: [u8; 4] = [0xf1, 0xf0, 0xec, 0xff];
const RIGHT: &str = "\u{e014}";
const SHIFT: &str = "\u{e008}";

pub(crate) fn tour(space: Space) -> Page {
    let page = Page::open(space, objects(space), &BuildOptions::default());
    opens_on_cells(&page);
    ids_stay_text(&page);
    dragging_costs_what_the_library_does(&page);
    pans_and_zooms(&page);
    pixels_are_the_diagram_before_and_after_an_update(&page);
    page.assert_clean();
    page
}

fn opens_on_cells(page: &Page) {
    assert_eq!(page.text("#notice"), "");
    let row = page.row(page.size()[1] / 3);
    let flat: HashSet<_> = row.windows(12).filter(|run| run.iter().all(|p| *p == run[0])).collect();
    assert!(flat.len() >= 5, "only {} colours", flat.len());
    assert!(!page.assert_chances().is_empty());
    assert_eq!(page.counters(), [1, 1, 0]);
}

fn ids_stay_text(page: &Page) {
    page.browser.submit("#at", &page.typed(place(page.space, 51.0, 0.0)));
    assert_eq!(page.assert_chances(), [MARKUP, "vague"]);
    assert_eq!(page.read::<usize>("document.images.length"), 0);
}

#[track_caller]
pub(crate) fn assert_near(actual: Point, expected: Point, error: f64) {
    assert!(actual.chord(expected) <= error, "{actual:?} is not within {error} of {expected:?}");
}

/// Drags the query point from the middle, and returns the requests of the page and of the library.
pub(crate) fn drag(page: &Page) -> [u64; 2] {
    const SCALE: f64 = 2.0;
    let (start, [width, height]) = (place(page.space, 20.0, 10.0), page.size());
    page.load(start, start, SCALE);
    let mut library = page.query();
    library.advance(page.position()).unwrap();

    let middle = [width / 2, height / 2];
    page.browser.mouse(&[to(middle), down()]);
    for step in 1..=24 {
        let (right, up) = (12 * step, 3 * step);
        page.browser.mouse(&[to([middle[0] + right, middle[1] - up])]);
        page.next_frame();
        let [east, north] = [right, up].map(|pixels| SCALE * f64::from(pixels));
        assert_near(page.position(), shifted(page.space, start, east, north), SCALE);
        library.advance(page.position()).unwrap();
        if step % 8 == 0 {
            page.assert_chances();
        }
    }
    page.browser.mouse(&[up()]);
    let [positions, requests, saved] = page.counters();
    assert_eq!((positions, saved), (25, 25 - requests));
    [requests, library.costs().requests]
}

fn dragging_costs_what_the_library_does(page: &Page) {
    let [shown, library] = drag(page);
    assert!(shown == library && (2..8).contains(&shown), "{shown} requests against {library}");
    let tiles = tiles_around(page, place(page.space, 0.0, 0.0), 700.0);
    let spacings: Vec<f64> =
        tiles.iter().map(|tile| tile.spacing().min(tile.bounds().side() / 2.4)).collect();
    let windows = page.windows();
    let reaches_ahead =
        |width: &f64| spacings.iter().any(|spacing| (3.999..6.001).contains(&(width / spacing)));
    assert!(windows.iter().any(reaches_ahead), "{windows:?} against {spacings:?}");

    let before = page.position();
    page.browser.press("#map", &RIGHT.repeat(2));
    assert_near(page.position(), shifted(page.space, before, 24.0, 0.0), 0.5);
    page.assert_chances();
    assert_eq!(page.counters()[0], 27);

    page.browser.click("#reset");
    page.settle();
    assert_eq!(page.counters(), [1, 1, 0]);
}

fn pans_and_zooms(page: &Page) {
    let (space, start) = (page.space, place(page.space, 0.0, 0.0));
    page.load(start, start, 1.0);
    page.browser.mouse(&[to([100, 100]), down(), to([130, 110]), to([180, 140]), up()]);
    assert_near(page.view().0, place(space, -80.0, 40.0), 0.1);
    page.browser.press("#map", &format!("{SHIFT}{RIGHT}"));
    assert_near(page.view().0, place(space, -20.0, 40.0), 0.1);
    assert_eq!(page.counters(), [1, 1, 0], "looking around is not moving");

    // What is under the pointer stays there.
    page.browser.mouse(&[to([150, 120]), down(), up()]);
    let clicked = page.position();
    assert!(clicked.chord(start) > 100.0);
    page.browser.wheel([150, 120], -300);
    assert_eq!(page.view().1, 0.5);
    page.browser.mouse(&[to([250, 120]), down(), up()]);
    assert_near(page.position(), shifted(space, clicked, 50.0, 0.0), 0.3);

    page.browser.click("#zoom-out");
    assert_eq!(page.view().1, 0.75);
    page.browser.press("#map", "+");
    assert_eq!(page.view().1, 0.5);
}

fn tiles_around(page: &Page, at: Point, reach: f64) -> Vec<Arc<Tile>> {
    let (window, mut tiles) = (Bounds::at(at).grown(reach, page.space.axes()), Vec::new());
    page.store.index().source().tiles(&window, &mut tiles, &mut Costs::default()).unwrap();
    tiles
}

/// The box of the tile at a place, and the id of the object whose core holds the place.
fn look_up(page: &Page, at: Point) -> (Bounds, Option<String>) {
    let tile = &tiles_around(page, at, 0.0)[0];
    (*tile.bounds(), tile.winner_at(at).map(|index| tile.objects()[index].id().to_owned()))
}

/// Checks that a row of pixels has one colour for each thing that the store has there, and names those.
fn assert_row(page: &Page) -> Vec<String> {
    const Y: i32 = 60;
    let ((centre, scale), [width, height]) = (page.view(), page.size());
    let (held, winner) = look_up(page, page.position());
    let thing = |x: i32, y: i32| {
        let [right, down] = [2 * x + 1 - width, 2 * y + 1 - height].map(|n| f64::from(n) / 2.0);
        let (tile, id) = look_up(page, shifted(page.space, centre, right * scale, -down * scale));
        let name = match &id {
            Some(_) if tile == held && id == winner => "safe",
            Some(id) => id,
            None => "band",
        };
        (name.to_owned(), tile)
    };
    let (row, mut colours) = (page.row(Y), HashMap::from([("nothing".to_owned(), GROUND)]));
    for x in (4..width - 4).step_by(3) {
        // Edges are smoothed and outlined.
        let own = thing(x, Y);
        if [(-3, -3), (3, -3), (-3, 3), (3, 3)].iter().all(|(u, v)| thing(x + u, Y + v) == own) {
            let colour = row[x as usize];
            assert_eq!(colour == BAND, own.0 == "band", "{own:?} at {x} is {colour:?}");
            assert_eq!(*colours.entry(own.0).or_insert(colour), colour, "at {x}");
        }
    }
    assert_eq!(colours.values().collect::<HashSet<_>>().len(), colours.len(), "{colours:?}");
    let mut names: Vec<String> = colours.into_keys().filter(|name| name != "nothing").collect();
    names.sort();
    names
}

fn pixels_are_the_diagram_before_and_after_an_update(page: &Page) {
    let space = page.space;
    let along = (0..2000).map(|step| 40.0 + 0.01 * f64::from(step));
    let band: Vec<f64> =
        along.filter(|&x| look_up(page, place(space, x, 9.0)).1.is_none()).collect();
    let (west, east) = (band[0], band[band.len() - 1]);
    // The band is 60 pixels wide, and the query point is in the core west of it.
    let scale = (east - west + 0.01) / 60.0;
    page.load(place(space, west - 30.0 * scale, 9.0), place(space, west, 9.0), scale);
    let things = assert_row(page);
    for wanted in [MARKUP, "band", "safe"] {
        assert!(things.iter().any(|name| name == wanted), "no {wanted} in {things:?}");
    }

    let new = Object::new("new", place(space, 75.0, 9.0), 1.0).unwrap();
    page.store.update(&Update::default().insert([new]).remove([MARKUP])).unwrap();
    page.wait_for("$('#chances bdi').textContent == 'new'");
    assert_eq!(page.assert_chances()[0], "new");
    let things = assert_row(page);
    assert!(things.contains(&"safe".to_owned()) && !things.contains(&MARKUP.to_owned()));
    assert_eq!(page.counters(), [2, 2, 0]);
}
