//! Freeing and cycle collection. Each test has a thread, and so a heap, of its own.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use proptest::collection::vec;
use proptest::prelude::*;
use ysh_value::{Dict, Gc, List, Obj, OpaqueType, Trace, Tracer, Value, gc, ops};

use crate::{nested_lists, shown, value};

struct Cell(RefCell<Value>);

impl Trace for Cell {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.value(&self.0.borrow());
    }

    fn clear(&self) {
        self.0.take();
    }
}

impl OpaqueType for Cell {
    fn type_name(&self) -> &'static str {
        "Cell"
    }
}

#[test]
fn dropping_gives_back_every_byte() {
    let mut held =
        value(r#"{"a long key here": [1, 2.5, "a long string here", 99999999999999999999]}"#);
    let copy = held.clone();
    assert!(gc::live_bytes() > 0);
    held.set("another long string".into());
    held.take().discard();
    assert!(shown(&copy).contains("a long string here"));
    drop(copy);
    assert_eq!(gc::live_bytes(), 0);
}

#[test]
fn deep_values_are_compared_collected_and_freed() {
    let (left, right) = (nested_lists(200_000), nested_lists(200_000));
    assert!(ops::equals(&left, &right).unwrap());
    assert!(ops::sort_order(&left, &right).unwrap().is_eq());
    assert_eq!(shown(&left).len(), 400_000);
    let cells = (0..200_000).fold(Value::Null, |next, _| Value::opaque(Cell(next.into())));
    let chain = (0..200_000).fold(None, |next, _| Some(Obj::new(Dict::new(), next)));
    assert_eq!(gc::collect(), 0);
    drop((left, right, cells, chain));
    assert_eq!(gc::live_bytes(), 0);
}

#[test]
fn a_cycle_through_every_container_is_freed_once_it_is_dead() {
    let cell = Gc::new(Cell(Value::Null.into()));
    let props = Dict::from_iter([("items", vec![Value::from(cell.clone())].into())]);
    cell.0.replace(Obj::new(Dict::new(), Some(Obj::new(props, None))).into());
    assert_eq!(gc::collect(), 0);
    assert_eq!(shown(&cell.0.borrow()), r#"() --> ("items":[<Cell>])"#);
    drop(cell);
    assert_eq!(gc::collect(), 6);
    assert_eq!(gc::live_bytes(), 0);
}

#[test]
fn dead_cycles_leave_memory_flat() {
    for _ in 0..200_000 {
        let list = List::new();
        list.push(list.clone().into());
        gc::collect_if_due();
        assert!(gc::live_bytes() < 2 << 20);
    }
}

#[test]
fn a_borrowed_container_keeps_its_items() {
    let outer = List::from(vec![value("[[1]]")]);
    let items = outer.borrow_mut();
    assert_eq!(gc::collect(), 0);
    assert_eq!(shown(&items[0]), "[[1]]");
}

#[test]
fn a_downcast_checks_the_type() {
    struct Other;
    impl Trace for Other {
        fn trace(&self, _: &mut Tracer) {}
        fn clear(&self) {}
    }
    impl OpaqueType for Other {
        fn type_name(&self) -> &'static str {
            "Other"
        }
    }
    let cell = Value::opaque(Cell(Value::Int(7).into()));
    assert_eq!(cell.downcast::<Cell>().unwrap().0.borrow().as_int(), Some(7));
    assert!(cell.downcast_ref::<Other>().is_none());
    assert_eq!(Value::opaque(Other).type_name(), "Other");
}

/// Counts its drops, and panics in the first.
struct Bomb(Rc<RefCell<u32>>);

impl Drop for Bomb {
    fn drop(&mut self) {
        assert!(self.0.replace_with(|drops| *drops + 1) > 0, "the first drop");
    }
}

impl Trace for Bomb {
    fn trace(&self, _: &mut Tracer) {}
    fn clear(&self) {}
}

impl OpaqueType for Bomb {
    fn type_name(&self) -> &'static str {
        "Bomb"
    }
}

fn panics(action: impl FnOnce()) -> bool {
    catch_unwind(AssertUnwindSafe(action)).is_err()
}

fn assert_cycles_are_still_collected() {
    let list = List::new();
    list.push(list.clone().into());
    drop(list);
    gc::collect();
    assert_eq!(gc::live_bytes(), 0);
}

#[test]
fn a_panic_that_another_drop_catches_drops_nothing_twice() {
    struct Shield(Option<Gc<Bomb>>);
    impl Drop for Shield {
        fn drop(&mut self) {
            assert!(panics(|| self.0 = None));
        }
    }
    impl Trace for Shield {
        fn trace(&self, _: &mut Tracer) {}
        fn clear(&self) {}
    }
    let drops = Rc::new(RefCell::new(0));
    drop(Gc::new(Shield(Some(Gc::new(Bomb(drops.clone()))))));
    assert_cycles_are_still_collected();
    assert_eq!((*drops.borrow(), Rc::strong_count(&drops)), (1, 1));
}

#[test]
fn a_panic_in_a_drop_leaves_no_deep_value_half_freed() {
    let drops = Rc::new(RefCell::new(0));
    let held = List::from(vec![nested_lists(500), Value::opaque(Bomb(drops.clone())), value("[]")]);
    assert!(panics(|| drop(held)));
    assert_cycles_are_still_collected();
    assert_eq!(*drops.borrow(), 1);
}

#[test]
fn the_collector_outlives_a_panic() {
    let drops = Rc::new(RefCell::new(0));
    let list = List::from(vec![Value::opaque(Bomb(drops.clone()))]);
    list.push(list.clone().into());
    drop(list);
    assert!(panics(|| _ = gc::collect()));
    assert_cycles_are_still_collected();
    assert_eq!(*drops.borrow(), 1);
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn collection_keeps_exactly_what_is_reachable(edges in vec((0..12_usize, 0..12_usize), 0..16)) {
        let mut lists = Vec::from_iter((0..12).map(|_| List::new()));
        edges.iter().for_each(|&(from, to)| lists[from].push(lists[to].clone().into()));
        let root = Value::from(lists.swap_remove(0));
        let before = shown(&root);
        drop(lists);
        gc::collect();
        prop_assert_eq!(shown(&root), before);
        drop(root);
        gc::collect();
        prop_assert_eq!(gc::live_bytes(), 0);
    }
}
