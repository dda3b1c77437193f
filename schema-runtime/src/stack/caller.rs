//! Runs the user's `format` and `keyword` functions on the thread that called us.
//!
//! They may depend on it, through thread-local state. So while a deep document is judged on a
//! larger stack, the caller does not just wait: it takes those calls.

use serde_json::Value;
use std::cell::RefCell;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

type Call = Box<dyn FnOnce() + Send>;

/// Between a thread with a larger stack and the one that waits for it.
#[derive(Default)]
pub(super) struct Line {
    state: Mutex<State>,
    changed: Condvar,
}

#[derive(Default)]
enum State {
    #[default]
    Free,
    Asked(Call),
    Running,
    Closed,
}

thread_local!(static TO_CALLER: RefCell<Option<Arc<Line>>> = const { RefCell::new(None) });

/// Closes the line also when a panic ends either side, so that the other does not wait for ever.
struct Closing<'l>(&'l Line);

impl Drop for Closing<'_> {
    fn drop(&mut self) {
        self.0.set(State::Closed);
    }
}

impl Line {
    /// The side of the new thread.
    pub fn work(self: &Arc<Self>, job: &mut dyn FnMut()) {
        let _closing = Closing(self);
        TO_CALLER.set(Some(Arc::clone(self)));
        job();
    }

    /// The side of the caller. It returns once the work has ended.
    pub fn serve(&self) {
        let _closing = Closing(self);
        loop {
            let mut state = self.wait_for(|state| matches!(state, State::Asked(_) | State::Closed));
            let State::Asked(call) = std::mem::replace(&mut *state, State::Running) else { return };
            drop(state);
            run_on_first_thread(call);
            self.set(State::Free);
        }
    }

    fn ask(&self, call: Call) {
        let is_done = |state: &State| matches!(state, State::Free | State::Closed);
        let mut state = self.wait_for(is_done);
        if matches!(*state, State::Free) {
            *state = State::Asked(call);
            drop(state);
            self.changed.notify_all();
            drop(self.wait_for(is_done));
        }
    }

    fn set(&self, state: State) {
        *self.wait_for(|_| true) = state;
        self.changed.notify_all();
    }

    fn wait_for(&self, is_ready: fn(&State) -> bool) -> MutexGuard<'_, State> {
        let state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        let state = self.changed.wait_while(state, |state| !is_ready(state));
        state.unwrap_or_else(PoisonError::into_inner)
    }
}

fn run_on_first_thread(call: Call) {
    match TO_CALLER.with_borrow(Option::clone) {
        Some(line) => line.ask(call),
        None => call(),
    }
}

/// `None` if the function panicked, which the caller's thread then does.
#[cold]
fn ask<T: Send + 'static>(function: impl FnOnce() -> T + Send + 'static) -> Option<T> {
    let answer = Arc::new(Mutex::new(None));
    let shared = Arc::clone(&answer);
    run_on_first_thread(Box::new(move || {
        let result = function();
        *shared.lock().unwrap_or_else(PoisonError::into_inner) = Some(result);
    }));
    answer.lock().ok()?.take()
}

#[inline]
pub fn user_format(function: fn(&str) -> bool, text: &str) -> bool {
    if !super::is_large() {
        return function(text);
    }
    let text = text.to_owned();
    ask(move || function(&text)).unwrap_or(false)
}

#[inline]
pub fn user_keyword(
    function: fn(&Value, &Value) -> Result<(), String>,
    instance: &Value,
    argument: &Value,
) -> Result<(), String> {
    if !super::is_large() {
        return function(instance, argument);
    }
    let (instance, argument) = (instance.clone(), argument.clone());
    ask(move || function(&instance, &argument)).unwrap_or(Err(String::new()))
}
