//! The table, with children that exist only as numbers.

use super::*;
use crate::host::PureHost;

fn start(jobs: &mut Jobs, text: &str, pids: &[Pid], options: Options) -> usize {
    let mark = jobs.mark();
    for &pid in pids {
        jobs.add_starting(pid);
    }
    jobs.adopt(mark, Some(text.into()), options)
}

fn with_jobs(texts: &[&str]) -> Jobs {
    let mut jobs = Jobs::default();
    for (pid, text) in (100..).zip(texts) {
        start(&mut jobs, text, &[pid], Options::osh());
    }
    jobs
}

#[test]
fn a_pipeline_runs_until_its_last_process_ends() {
    let (mut jobs, mut options) = (Jobs::default(), Options::osh());
    options.set(Opt::PipeFail, true);
    let index = start(&mut jobs, "a | b", &[10, 11], options);
    assert_eq!(jobs.record(11, ChildEvent::Exited(0)), Some(index));
    assert_eq!(jobs[index].state(), JobState::Running);
    jobs.record(10, ChildEvent::Exited(3));
    assert_eq!((jobs[index].state(), jobs[index].status()), (JobState::Finished, 3));
    assert!(!jobs[index].is_reported());
    let line = jobs.report(&mut PureHost, index, Listing::Short);
    assert_eq!(line.as_bstr(), "[1]+  Exit 3                  a | b\n");
    assert!(jobs[index].is_reported());
}

#[test]
fn a_job_is_found_by_number_recency_or_text() {
    let mut jobs = with_jobs(&["make all", "make test", "vi notes"]);
    let find = |jobs: &Jobs, spec: &str| jobs.find(spec.as_bytes()).ok();
    let found = ["%2", "%+", "%-", "%vi", "%?all", "%make", "%4"].map(|spec| find(&jobs, spec));
    assert_eq!(found, [Some(1), Some(2), Some(1), Some(2), Some(0), None, None]);
    jobs.record(100, ChildEvent::Stopped(19));
    assert_eq!(find(&jobs, "%+"), Some(0));
}

#[test]
fn jobs_that_make_room_keep_their_statuses() {
    let mut jobs = Jobs::default();
    for pid in 1..=600 {
        start(&mut jobs, "job", &[pid], Options::osh());
        jobs.record(pid, ChildEvent::Exited((pid % 5) as u8));
    }
    assert!(jobs.listed().count() <= MOST_FINISHED + 1);
    assert_eq!(jobs.claim(b"%3").map(|it| it.status), Some(3));
    assert_eq!(jobs.claim(b"3"), None);
    assert_eq!(jobs.recall(3).map(|it| it.status), Some(3));
    assert_eq!(jobs.claim_oldest(), Some(Ending { number: Some(1), pid: 1, status: 1 }));
    assert!(jobs.forget_endings());
    assert_eq!(jobs.recall(3), None);
}

#[test]
fn a_subshell_lists_its_parents_jobs_and_never_hears_of_them() {
    let mut jobs = with_jobs(&["sleep 9"]);
    jobs.enter_subshell();
    assert_eq!(jobs.record(100, ChildEvent::Exited(0)), None);
    assert!(jobs[0].is_inherited() && jobs[0].state() == JobState::Running);
}

#[test]
fn a_disowned_job_is_known_only_by_its_id() {
    let mut jobs = with_jobs(&["one", "two", "three"]);
    jobs.disown(0);
    jobs.spare_hangup(1);
    assert_eq!((jobs.indices(), jobs.with_pid(100)), (vec![1, 2], Some(0)));
    assert_eq!((jobs.to_hang_up(true), jobs.to_hang_up(false)), (vec![2], vec![]));
}
