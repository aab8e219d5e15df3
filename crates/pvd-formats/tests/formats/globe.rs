//! Objects in degrees: names, units and gaps.

use pvd_formats::{Gaps, ObjectOptions, Unit, read_objects_with_report};
use pvd_model::{ObjectSet, Space};

use crate::read;

fn discs(set: &ObjectSet) -> Vec<(&str, f64, f64, f64)> {
    assert_eq!(set.space(), Space::Globe);
    let objects = set.objects().iter().map(|o| (o, Space::Globe.coordinates(o.centre())));
    objects.map(|(o, [lon, lat, _])| (o.id(), lon, lat, o.radius())).collect()
}

#[test]
fn usual_names_give_the_same_disc() {
    for file in [
        "lon,lat,radius\n10,50,2000",
        "Accuracy,LAT,Lng\n2000,50,10",
        "latitude,longitude,horizontalError,depthError\n50,10,2,9",
        "latitude,longitude,accuracy_radius\n50,10,2",
        "Latitude,Longitude,Radius (km)\n50,10,2",
        "gbifID\tdecimalLatitude\tdecimalLongitude\tcoordinateUncertaintyInMeters\n1\t50\t10\t2000",
        "LTE,313,100,2,3,0,10,50,2000,4,1,15,17,0",
        r#"{"type":"Feature","properties":{"radius_m":"2000"},"geometry":{"type":"Point","coordinates":[10,50,7]}}"#,
        r#"{"features":[{"geometry":{"coordinates":[10,50],"type":"Point"},"id":1,"type":"Feature",
            "properties":{"note":"]}\"","horizontalError":2}}],"type":"FeatureCollection"}"#,
    ] {
        assert_eq!(discs(&read(file).unwrap()), [("1", 10.0, 50.0, 2000.0)], "{file}");
    }
}

#[test]
fn a_rectangle_becomes_the_disc_through_its_corners() {
    let polygon = r#"{"type":"Polygon","coordinates":[[[9,-1],[11,-1],[11,1],[9,1],[9,-1]]]}"#;
    for (file, lon) in [("west,south,east,north\n178,-1,-180,1", 179.0), (polygon, 10.0)] {
        let set = read(file).unwrap();
        let (_, x, y, radius) = discs(&set)[0];
        assert_eq!((x, y, radius.round()), (lon, 0.0, 156_900.0));
    }
}

#[test]
fn gaps_are_skipped_filled_or_refused() {
    let file = "lon,lat,range\n1,1,NA\nwest,2,\n3,null,5\n4,4,5\n";
    let mut options = ObjectOptions::default();
    let read = |options: &_| read_objects_with_report(file.as_bytes(), "f", options);
    let (set, report) = read(&options).unwrap();
    assert_eq!((discs(&set), report.blank.first), (vec![("4", 4.0, 4.0, 5.0)], vec![2, 3, 4]));

    options.gaps = Gaps::Refuse;
    assert_eq!(read(&options).unwrap_err().line(), Some(2));

    (options.gaps, options.missing_radius) = (Gaps::SkipBlank, Some(7.0));
    assert_eq!(read(&options).unwrap_err().line(), Some(3));

    (options.gaps, options.radius_unit) = (Gaps::SkipInvalid, Some(Unit::Kilometres));
    let (set, report) = read(&options).unwrap();
    assert_eq!(discs(&set), [("1", 1.0, 1.0, 7000.0), ("4", 4.0, 4.0, 5000.0)]);
    assert_eq!([report.filled.first, report.invalid.first, report.blank.first], [[2], [3], [4]]);
}

#[test]
fn a_feature_without_geometry_or_radius_is_a_gap() {
    let file = r#"{"type":"Feature","geometry":null,"properties":{"radius":1}}
        {"type":"Point","coordinates":[1,1]}
        {"type":"Feature","geometry":{"type":"Point","coordinates":[2,2]},"properties":{"radius":3}}"#;
    let (set, report) =
        read_objects_with_report(file.as_bytes(), "f", &Default::default()).unwrap();
    assert_eq!((discs(&set), report.blank.first), (vec![("3", 2.0, 2.0, 3.0)], vec![1, 2]));
}

#[test]
fn mistakes_get_their_cause() {
    for (file, cause) in [
        ("lon,lat,radius\n34,-118,5", "swapped"),
        ("lon,lat,radius\n368697,3792539,5", "projected"),
        ("lon,lat,range,accuracy\n1,1,1,1", "any of the columns \"range\", \"accuracy\""),
        ("x,y,accuracy\n1,1,1", "no column \"radius\""),
        ("lon,lat,radius\n1,1,", "all 1 rows"),
        (r#"{"type":"Point","coordinates":[1,1]}"#, "no column \"radius\""),
        (r#"{"crs":{"properties":{"name":"EPSG:3857"}},"features":[]}"#, "WGS 84"),
        (r#"{"features":[{"type":"#, "cut short"),
        (&format!("{{\"a\":{}", "[".repeat(200)), "nesting"),
    ] {
        let message = read(file).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
