//! Lines of longitude and latitude: drawn around a pole, and kept out of the cells' boundaries.

use geo::{Coord, LineString, MultiPolygon, Simplify};
use pvd_model::Handle;

use crate::View;
use crate::axes::angles;
use crate::svg::{INK, Outline, Svg, text_width};

/// Draws the meridians and parallels of a view from above a pole, which has no axes.
pub(crate) fn draw(svg: &mut Svg, view: &View) {
    let Some(projection) = view.projection.filter(|own| own.is_polar()) else { return };
    let [[west, south], [east, north]] = view.extent();
    let east = if east < west { east + 360.0 } else { east };
    let (mut lines, mut labels) = (Outline::default(), Vec::new());
    let rim = if north > 0.0 { projection.min[1] } else { projection.max[1] };
    for (x, label) in angles(west, east.min(west + 359.0), 12.0) {
        lines.line([south, north].map(|y| view.project(Coord { x, y })));
        let inward = 0.06 * (projection.max[1] - projection.min[1]).copysign(north);
        labels.push((Coord { x, y: rim + inward }, label));
    }
    for (y, label) in angles(south, north, 8.0).into_iter().filter(|tick| tick.0.abs() < 90.0) {
        lines.line(view.line(&vec![(west, y), (east, y)].into()));
        let aside = (projection.max[0] - projection.min[0]) / 24.0;
        labels.push((Coord { x: projection.middle() + aside, y }, label));
    }
    svg.group("graticule", r#"fill-opacity="0.7""#, |svg| {
        let style =
            format!(r#"fill="none" stroke="{INK}" stroke-opacity="0.3" stroke-width="0.5""#);
        svg.path(&lines, format_args!(r#"{style} stroke-dasharray="2 3""#));
        for (at, label) in labels {
            let (at, half) = (view.project(at), Coord { x: 0.5 * text_width(&label), y: 6.0 });
            if view.contains(at - half) && view.contains(at + half) {
                svg.text(at.x, at.y + 4.0, "middle", &label);
            }
        }
    });
}

/// The boundaries of cells on the globe, without the cuts along the antimeridian and the poles.
pub(crate) fn boundaries(view: &View, cells: &[(Handle, MultiPolygon)], slack: f64) -> Outline {
    let is_boundary = |a: &Coord, b: &Coord| {
        !(a.x == b.x && a.x.abs() == 180.0 || a.y == b.y && a.y.abs() == 90.0)
    };
    let mut outline = Outline::default();
    for part in cells.iter().flat_map(|(_, shape)| shape) {
        for ring in [part.exterior()].into_iter().chain(part.interiors()) {
            for run in ring.0.chunk_by(is_boundary).filter(|run| run.len() > 1) {
                outline.line(view.line(&LineString(run.to_vec())).simplify(slack));
            }
        }
    }
    outline
}
