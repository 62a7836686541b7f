//! Tests of the store, with no interpreter.

use std::rc::Rc;

use ysh_value::{List, Str, Value};

use super::*;

const NONE: Attrs = Attrs::empty();
const BEFORE_COMMAND: Scope = Scope::Temporary { owner: 0, wraps_code: false };

/// A store with the global `x=global`.
fn store_with(attrs: Attrs) -> (Store, VarId) {
    let mut store = Store::default();
    let x = store.global("x");
    store.put(x, "global".into(), attrs);
    (store, x)
}

fn text(value: &Value) -> String {
    value.as_str().map_or("unset".into(), Str::to_string)
}

fn local(store: &mut Store, id: VarId, value: &str) {
    store.make_local(id, true, false);
    store.put(id, value.into(), NONE);
}

#[test]
fn each_module_has_its_own_cell_for_a_name() {
    let (mut store, x) = store_with(NONE);
    let module = store.new_module();
    assert_eq!(store.find(module, b"x"), None);
    assert_ne!(store.intern(module, b"x"), x);
    assert_eq!(store.global("x"), x);
}

#[test]
fn a_local_hides_the_global_until_its_function_ends() {
    let (mut store, x) = store_with(Attrs::INTEGER);
    let caller = store.enter_function(ModuleId::MAIN, 0);
    local(&mut store, x, "first");
    local(&mut store, x, "second");
    assert_eq!(store.shadow_count(x), 1);
    assert!(!store.attrs(x).contains(Attrs::INTEGER));
    assert_eq!(text(&store.get(&store.outermost(x))), "global");
    assert_eq!(text(&store.function_variables(0).get("x").unwrap()), "second");
    store.leave_function(caller);
    assert_eq!((text(store.value(x)), store.attrs(x)), ("global".into(), Attrs::INTEGER));
}

#[test]
fn unset_keeps_an_own_local_but_uncovers_what_a_callers_hides() {
    for (is_nested, keeps_locals, expected) in
        [(false, false, "unset"), (true, false, "global"), (true, true, "unset")]
    {
        let (mut store, x) = store_with(NONE);
        let _outer = store.enter_function(ModuleId::MAIN, 0);
        local(&mut store, x, "local");
        let _inner = is_nested.then(|| store.enter_function(ModuleId::MAIN, 0));
        store.unset(&Binding::cell(x), keeps_locals);
        assert_eq!(text(store.value(x)), expected);
    }
}

#[test]
fn a_local_starts_with_the_temporary_binding_of_its_call() {
    let (mut store, x) = store_with(NONE);
    store.open_scope(BEFORE_COMMAND);
    store.bind_temporarily(x, "temporary".into(), Attrs::EXPORTED);
    assert_eq!(text(&store.get(&store.beneath_call_bindings(x))), "global");
    let caller = store.enter_function(ModuleId::MAIN, 0);
    store.make_local(x, false, false);
    assert_eq!(text(store.value(x)), "temporary");
    assert!(store.is_own_local(&Binding::cell(x)));
    store.leave_function(caller);
    store.close_scope();
    assert_eq!((text(store.value(x)), store.attrs(x)), ("global".into(), NONE));
}

#[test]
fn a_proc_sees_past_the_locals_of_shell_functions() {
    let (mut store, x) = store_with(NONE);
    let _caller = store.enter_function(ModuleId::MAIN, 0);
    local(&mut store, x, "local");
    assert_eq!(text(&store.get(&store.lexically_visible(x, 0))), "local");
    assert_eq!(text(&store.get(&store.lexically_visible(x, 1))), "global");
}

#[test]
fn only_a_permanent_variable_stays_special() {
    for (attrs, left) in [(Attrs::SPECIAL, NONE), (Attrs::PROVIDED, Attrs::PROVIDED)] {
        let (mut store, x) = store_with(attrs);
        store.unset(&Binding::cell(x), false);
        assert_eq!(store.attrs(x), left);
    }
}

#[test]
fn the_cached_environment_lasts_until_an_export_changes() {
    let (mut store, x) = store_with(Attrs::EXPORTED);
    let (y, entries) = (store.global("y"), Rc::from([Str::from("x=global")]));
    let caller = store.enter_function(ModuleId::MAIN, 0);
    store.cache_exports(&entries);
    local(&mut store, y, "unexported");
    assert!(store.cached_exports().is_some());
    local(&mut store, x, "exported");
    assert!(store.cached_exports().is_none());
    store.cache_exports(&entries);
    store.leave_function(caller);
    assert!(store.cached_exports().is_none());
}

#[test]
fn a_snapshot_undoes_assignments_and_new_names() {
    let (mut store, x) = store_with(NONE);
    let snapshot = store.snapshot().unwrap();
    let y = store.global("y");
    store.put(y, "new".into(), Attrs::READONLY);
    let _caller = store.enter_function(ModuleId::MAIN, 0);
    local(&mut store, x, "local");
    store.restore(snapshot);
    assert_eq!([text(store.value(x)), text(store.value(y))], ["global", "unset"]);
    assert_eq!((store.attrs(y), store.function_module()), (NONE, None));
    store.put(y, Value::List(List::new()), NONE);
    assert!(store.snapshot().is_none());
}
