//! `RANDOM` and `SRANDOM`.

use ysh_value::{Str, Value};

use crate::eval::Interp;

#[derive(Default)]
pub(super) struct Random {
    /// `None` until the first use in this process.
    state: Option<u32>,
    previous: u32,
}

pub(super) fn seed(interp: &mut Interp, value: Value) -> crate::base::error::Result<()> {
    let seed = match &value {
        Value::Str(text) if interp.language().is_bash() => interp.eval_arith_text(text)?,
        other => super::provided::integer(other),
    } as u32;
    interp.vars.random = Random { state: Some(seed), previous: 0 };
    Ok(())
}

/// The minimal standard generator of Park and Miller, so that a seed gives what it gives in bash.
pub(super) fn next(interp: &mut Interp) -> Value {
    const MODULUS: u64 = (1 << 31) - 1;
    let seed =
        interp.vars.random.state.or_else(|| interp.host.random_seed().ok().map(|it| it as u32));
    let Some(mut state) = seed else { return Value::Unset };
    let is_folded = !interp.is_compat(50);
    let random = &mut interp.vars.random;
    loop {
        let nonzero = Some(u64::from(state) % MODULUS).filter(|&it| it != 0).unwrap_or(123_459_876);
        state = (nonzero * 16_807 % MODULUS) as u32;
        let number = if is_folded { (state >> 16) ^ state } else { state } & 0x7fff;
        if number != random.previous {
            *random = Random { state: Some(state), previous: number };
            return Str::from_int(number.into()).into();
        }
    }
}

pub(super) fn unpredictable(interp: &mut Interp) -> Value {
    interp
        .host
        .random_seed()
        .map_or(Value::Unset, |seed| Str::from_int((seed as u32).into()).into())
}
