use pvd_model::{Bounds, Point};

/// Orders items so that each run of `size` is compact in space, and near the runs beside it.
pub(crate) fn group<T>(items: &mut [T], size: usize, centre: &impl Fn(&T) -> Point) {
    if items.len() <= size {
        return;
    }
    let all = Bounds::around(items.iter().map(centre));
    let side = |axis: usize| all.max[axis] - all.min[axis];
    let axis = (1..3).fold(0, |best, axis| if side(axis) > side(best) { axis } else { best });
    let middle = items.len().div_ceil(size) / 2 * size;
    let key = |item: &T| centre(item).axes()[axis];
    items.select_nth_unstable_by(middle, |a, b| key(a).total_cmp(&key(b)));
    let (low, high) = items.split_at_mut(middle);
    group(low, size, centre);
    group(high, size, centre);
}
