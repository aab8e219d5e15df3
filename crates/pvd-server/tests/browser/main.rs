//! The page in headless Chromium, against a real server. It needs `chromedriver` on the path:
//! `cargo xtask test --test browser -- --ignored`.

mod driver;
mod page;
mod tour;
mod world;

use pvd::{BuildOptions, Object, Space, Update};
use serde_json::json;

use driver::{down, to, up};
use page::Page;
use tour::{assert_near, drag, tour};
use world::{MARKUP, objects, place};

fn without_diagram(space: Space) -> Page {
    Page::open(space, objects(space), &BuildOptions::default().diagram(false))
}

#[test]
#[ignore = "needs Chromium"]
fn in_the_plane() {
    tour(Space::Plane);
}

#[test]
#[ignore = "needs Chromium"]
fn on_the_globe_across_the_antimeridian() {
    tour(Space::Globe);
}

#[test]
#[ignore = "needs Chromium"]
fn on_the_line_where_a_wide_view_fetches_no_cells() {
    let page = tour(Space::Line);
    let origin = place(Space::Line, 0.0, 0.0);
    page.load(origin, origin, 100.0);
    assert!(page.text("#notice").starts_with("Zoom in to see the cells"));
    assert_eq!(page.windows(), [0.0], "only the moving client's first tile");

    // An address keeps a position exactly, however wide its view.
    let exact = place(Space::Line, 49.987_654, 0.0);
    page.load(exact, origin, 100.0);
    assert_eq!(page.position(), exact);
    assert!(page.read::<String>("location.hash").starts_with("#at=49.987654&"));

    page.browser.click("#home");
    page.settle();
    assert_eq!(page.text("#notice"), "");
}

#[test]
#[ignore = "needs Chromium"]
fn without_a_diagram_and_through_a_restart() {
    let mut page = without_diagram(Space::Plane);
    let [shown, library] = drag(&page);
    assert!((library..=library + 1).contains(&shown) && library > 1, "{shown} against {library}");
    assert!(page.text("#place").contains("known region"));
    page.assert_clean();

    page.stop_server();
    page.browser.submit("#at", "51, 0");
    page.settle();
    assert_eq!(page.text("#error"), "The server does not answer.");
    assert_eq!(page.text("#chances"), "");
    page.start_server();
    page.wait_for("$('#error').textContent == ''");
    assert_eq!(page.assert_chances(), [MARKUP, "vague"]);

    let ids = objects(Space::Plane).into_iter().map(|object| object.id().to_owned());
    page.store.update(&Update::default().remove(ids)).unwrap();
    page.wait_for("$('#notice').textContent == 'The store has no objects'");
    let only = Object::new("only", place(Space::Plane, 0.0, 0.0), 1.0).unwrap();
    page.store.update(&Update::default().insert([only])).unwrap();
    page.wait_for("$('#summary').textContent.startsWith('1 object ')");
    assert_eq!(page.assert_chances(), ["only"]);
    assert_eq!(page.text("#error") + &page.text("#notice"), "");
}

#[test]
#[ignore = "needs Chromium"]
fn on_a_dark_phone() {
    let page = without_diagram(Space::Plane);
    let screen = json!({"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": true});
    let dark = json!({"features": [{"name": "prefers-color-scheme", "value": "dark"}]});
    page.browser.emulate("setDeviceMetricsOverride", screen);
    page.browser.emulate("setEmulatedMedia", dark);
    let centre = place(Space::Plane, 50.0, 50.0);
    page.load(place(Space::Plane, 51.0, 0.0), centre, 0.1);
    assert_eq!(page.row(5)[5], [0x18, 0x1b, 0x20, 0xff]);
    assert_eq!(page.assert_chances()[0], MARKUP);
    assert_eq!(page.size(), [360, 392]);
    assert!(page.read::<bool>("$('aside').scrollWidth <= 360"));
    assert!(page.read::<bool>("$('#chances').getBoundingClientRect().bottom <= 700"));

    let finger = |id: &str, from: i32, end: i32| {
        let actions = [to([from, 196]), down(), to([end, 196]), up()];
        json!({"type": "pointer", "id": id, "parameters": {"pointerType": "touch"}, "actions": actions})
    };
    page.browser.act(&[finger("thumb", 130, 80), finger("index", 230, 280)]);
    let (middle, scale) = page.view();
    assert_eq!(scale, 0.05);
    assert_near(middle, centre, 0.01);
    page.assert_clean();
}

#[test]
#[ignore = "needs Chromium"]
fn a_volume_is_not_drawn_but_is_answered() {
    let page = without_diagram(Space::Volume);
    assert!(page.text("#notice").contains("does not draw a volume"));
    page.browser.submit("#at", "51, 0");
    assert_eq!(page.text("#error"), "A position in a volume is three numbers: x, y, z.");
    page.browser.submit("#at", "51, 0, 3");
    page.wait_for("$('#chances').children.length > 0");
    assert_eq!(page.assert_chances(), [MARKUP, "vague"]);
    page.assert_clean();
}
