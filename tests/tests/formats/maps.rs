//! A map of a crate that the runtime does not know.

use indexmap::IndexMap;
use schema_runtime::__private::{Coded, Entries, List, MapOf, Nullable, Plain};

#[test]
fn it_is_filled_and_written_in_order() {
    let mut map = IndexMap::<String, i64>::default();
    for (key, value) in [("b", 1), ("a", 2), ("b", 3)] {
        map.add(key, value).unwrap();
    }
    let maps = vec![Some(map), None];
    let written = serde_json::to_string(&Coded::<List<Nullable<MapOf<Plain>>>, _>::new(&maps));
    assert_eq!(written.unwrap(), r#"[{"b":3,"a":2},null]"#);
}
