//! Stable sorts for code that is not hot. Each call of the library's own compiles a copy of ten kilobytes;
//! these share one.

use std::cmp::Ordering;

fn order(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<_> = (0..count).collect();
    order.sort_by(|&a, &b| compare(a, b));
    order
}

/// Brings item `order[k]` to place k, one cycle at a time.
fn permute<T>(items: &mut [T], mut order: Vec<usize>) {
    for start in 0..items.len() {
        let mut place = start;
        while order[place] != start {
            let next = std::mem::replace(&mut order[place], place);
            items.swap(place, next);
            place = next;
        }
        order[place] = place;
    }
}

#[doc(hidden)]
pub fn by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    permute(items, order(items.len(), &|a, b| compare(&items[a], &items[b])));
}

/// Each key is computed once.
#[doc(hidden)]
pub fn by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    let keys: Vec<_> = items.iter().map(key).collect();
    permute(items, order(keys.len(), &|a, b| keys[a].cmp(&keys[b])));
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_short_list_is_sorted_as_by_the_library() {
        for number in 0..3usize.pow(6) {
            let mut ours: Vec<_> = (0..6).map(|place| (number / 3usize.pow(place) % 3, place)).collect();
            let mut theirs = ours.clone();
            super::by_key(&mut ours, |item| item.0);
            theirs.sort_by_key(|item| item.0);
            assert_eq!(ours, theirs);
        }
    }
}
