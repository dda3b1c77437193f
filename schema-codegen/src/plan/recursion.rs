//! What the calls between validators mean for time and for the stack.

use super::{Calls, Draft, Function, Plan};
use schema_runtime::MAX_DEPTH;

pub(super) fn finish(drafts: Vec<Draft>) -> Plan {
    let mut callers = vec![Vec::new(); drafts.len()];
    for (caller, draft) in drafts.iter().enumerate() {
        draft.calls.callees.iter().for_each(|callee| callers[callee.0].push(caller));
    }
    let remembered = remembered(&drafts, &callers);
    let bounded = bounded(&drafts, &callers, &remembered);
    let calls_data = callers_of(&drafts, &callers, |calls| calls.has_data);
    let functions = drafts.into_iter().enumerate().map(|(id, draft)| {
        let leads_to_data = draft.calls.has_data || calls_data[id];
        Function {
            body: draft.body,
            is_remembered: remembered[id],
            // `$data` compares whole values, which may nest without bound.
            is_bounded: bounded[id] && !leads_to_data,
            leads_to_data,
        }
    });
    Plan { functions: functions.collect() }
}

/// For each function, whether it calls one that is wanted, directly or not.
fn callers_of(
    drafts: &[Draft],
    callers: &[Vec<usize>],
    is_wanted: fn(&Calls) -> bool,
) -> Vec<bool> {
    let mut leads_to_one = vec![false; drafts.len()];
    let mut pending: Vec<usize> =
        (0..drafts.len()).filter(|id| is_wanted(&drafts[*id].calls)).collect();
    while let Some(callee) = pending.pop() {
        pending.extend(
            callers[callee]
                .iter()
                .filter(|caller| !std::mem::replace(&mut leads_to_one[**caller], true)),
        );
    }
    leads_to_one
}

/// Time only multiplies where one function that revisits leads to another.
fn remembered(drafts: &[Draft], callers: &[Vec<usize>]) -> Vec<bool> {
    drafts
        .iter()
        .zip(callers_of(drafts, callers, |calls| calls.revisits))
        .map(|(draft, leads)| leads && draft.calls.revisits)
        .collect()
}

/// Works up from the functions that call none. A function in or above a cycle is never reached.
fn bounded(drafts: &[Draft], callers: &[Vec<usize>], remembered: &[bool]) -> Vec<bool> {
    let mut waiting: Vec<usize> = drafts.iter().map(|draft| draft.calls.callees.len()).collect();
    let (mut heights, mut bounded) = (vec![1; drafts.len()], vec![false; drafts.len()]);
    let mut pending: Vec<usize> = (0..drafts.len()).filter(|id| waiting[*id] == 0).collect();
    while let Some(callee) = pending.pop() {
        bounded[callee] = !remembered[callee] && heights[callee] < MAX_DEPTH;
        for caller in callers[callee].iter().filter(|_| bounded[callee]) {
            heights[*caller] = heights[*caller].max(heights[callee] + 1);
            waiting[*caller] -= 1;
            pending.extend((waiting[*caller] == 0).then_some(caller));
        }
    }
    bounded
}
