//! Scripts that free a value while an instruction is using it. Each has a right answer, and under
//! `cargo xtask memcheck` each must also touch no freed memory.

use ysh_runtime::host::MemoryHost;
use ysh_runtime::value::{Value, gc};
use ysh_runtime::{Dialect, Interpreter};

/// Runs `body` in a proc whose local `x` is the only holder of a long string. `spoil()` replaces it.
fn check(body: &str, expected: &str) {
    let host = MemoryHost::new();
    let mut shell = Interpreter::new(Dialect::Ysh, host.clone());
    shell.add_func("collect", |call| {
        gc::collect();
        Ok(call.positional().first().cloned().unwrap_or(Value::Null))
    });
    let code = format!(
        "proc main {{
           var x = 'a long ' ++ 'string'
           func spoil() {{ setvar x = 0; call collect(); return ('*') }}
           {body}
         }}
         main"
    );
    shell.run("test", code).unwrap();
    assert_eq!(String::from_utf8(host.take_stdout()).unwrap(), expected, "{body}");
}

#[test]
fn an_operand_outlives_its_variable() {
    check("echo $[x ++ spoil()]", "a long string*\n");
    check("echo \"$x$[spoil()]$x\"", "a long string*0\n");
    check("echo $[x ~~ spoil()]", "true\n");
    check("case (x) { a$[spoil()] { echo no } a* { echo yes } }", "yes\n");
    check("setvar x = x ++ spoil(); echo $x", "a long string*\n");
}

#[test]
fn a_receiver_outlives_its_variable() {
    let object = "func m(self, ...rest) { call spoil(); return (self.text) }
        setvar x = Obj.new({text: x}, Obj.new({m, __index__: m, __str__: m, __call__: m}, null))";
    for used in ["x.m()", "x[0]", "x", "x()"] {
        check(&format!("{object}\necho $[{used}]"), "a long string\n");
    }
}

#[test]
fn a_loop_outlives_the_variable_that_it_goes_over() {
    check("setvar x = [x, 2]; for it in (x) { call spoil(); echo $it }", "a long string\n2\n");
    check("setvar x = {k: x}; for _, v in (x) { call spoil(); echo $v }", "a long string\n");
}

#[test]
fn a_func_outlives_its_name() {
    check("func f() { setvar f = 0; return (collect(x)) }; echo $[f()]", "a long string\n");
}

#[test]
fn a_frame_that_an_error_left_is_collected() {
    let mut shell = Interpreter::new(Dialect::Ysh, MemoryHost::new());
    let code = "func f() { func g() { return (g) }; return (1 / 0) }; func h() { return (f()) }";
    shell.run("test", code).unwrap();
    let mut after = |count| {
        shell.run("test", format!("for _ in (0 ..< {count}) {{ try {{ call h() }} }}")).unwrap();
        gc::collect();
        gc::live_bytes()
    };
    assert!(after(10) + 1000 > after(100));
}
