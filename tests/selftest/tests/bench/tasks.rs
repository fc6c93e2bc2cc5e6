//! Fork, join and mailboxes.

use crate::*;
use neckboard_bench::sim::{Mailbox, Task, join_all, join_any, monitor};

fn sleeper(time: u64) -> Task<u64> {
    fork(async move {
        clocks(time).await;
        Ok(time)
    })
}

#[test]
fn join_all_waits_for_the_slowest() {
    assert_eq!(value(async |_| Ok((join_all([30, 10, 20].map(sleeper)).await, cycle() - 16))), (vec![30, 10, 20], 30));
}

#[test]
fn join_any_waits_for_the_quickest_and_the_rest_run_on() {
    let order = value(async |_| {
        let (mut tasks, mut order) = (Vec::from([30, 10, 20].map(sleeper)), Vec::new());
        while !tasks.is_empty() {
            order.push((join_any(&mut tasks).await, cycle() - 16));
        }
        Ok(order)
    });
    assert_eq!(order, [(10, 10), (20, 20), (30, 30)]);
}

#[test]
fn a_dropped_task_runs_on_and_a_cancelled_one_does_not() {
    let seen = value(async |env| {
        let pins = env.pins;
        let set_later = |time, value| {
            fork(async move {
                clocks(time).await;
                pins.r#in.set(value);
                Ok(())
            })
        };
        drop(set_later(5, 1));
        let cancelled = set_later(10, 2);
        clocks(7).await;
        cancelled.cancel();
        clocks(20).await;
        Ok(pins.out.get())
    });
    assert_eq!(seen, 1);
}

#[test]
fn a_task_that_takes_a_finished_ones_place_is_not_cancelled_with_it() {
    let value = value(async |_| {
        let finished = sleeper(1);
        clocks(5).await;
        let successor = sleeper(10);
        finished.cancel();
        Ok((successor.await, cycle() - 16))
    });
    assert_eq!(value, (10, 15));
}

#[test]
fn another_thread_can_wake_a_task() {
    let polls = value(async |_| {
        let mut polls = 0;
        std::future::poll_fn(|context| {
            polls += 1;
            let waker = context.waker().clone();
            std::thread::spawn(move || waker.wake()).join().unwrap();
            if polls < 3 { std::task::Poll::Pending } else { std::task::Poll::Ready(()) }
        })
        .await;
        clocks(1).await;
        Ok(polls)
    });
    assert_eq!(polls, 3);
}

#[test]
fn hundreds_of_tasks_all_wake_in_their_cycle() {
    let cycles = value(async |_| {
        let waker = || {
            fork(async {
                clocks(3).await;
                Ok(cycle())
            })
        };
        Ok(join_all((0..500).map(|_| waker())).await)
    });
    assert_eq!(cycles, [19; 500]);
}

#[test]
fn a_bounded_mailbox_holds_the_sender_back_and_costs_no_time() {
    let (sent, received) = value(async |_| {
        let mailbox = Mailbox::bounded(2);
        let send = async {
            for item in 0..1000 {
                mailbox.put(item).await;
            }
            cycle()
        };
        let receive = async {
            clocks(10).await;
            assert_eq!(mailbox.try_put(0), Err(0));
            let mut items = Vec::new();
            while items.len() < 1000 {
                items.push(mailbox.get().await);
            }
            items
        };
        Ok(join!(send, receive))
    });
    assert_eq!((sent, received), (26, (0..1000).collect()));
}

#[test]
fn a_monitor_wakes_a_task_on_the_next_cycle() {
    let woken = value(async |_| {
        let mailbox = Mailbox::new();
        let sender = mailbox.clone();
        monitor(&[], move |now| if now < 40 { Some(40) } else { sender.try_put(now).err() });
        Ok((mailbox.get().await, cycle()))
    });
    assert_eq!(woken, (40, 41));
}
