//! Each move against its twin, and each search against a walk that looks at everything.

use aplm_host::Machine;

use super::rig::{Rig, on, on_rom, rom};

const JOB: &str =
    "∇Z←F N;T\nZ←0\nL:T←N×2\nV[1+2|N]←T\nZ←Z+G T\n→(0<N←N-1)/L\n∇\n∇Z←G T\nZ←T+⍎'1'\n∇\nV←0 0\nA←F 3\nT←A";

fn is_hit(status: &str) -> bool {
    status.starts_with("stopped by")
}

/// The cycles at which a breakpoint stops `continue`, which must be those at which it stops `back continue`.
fn hits(rig: &mut Rig, breakpoint: &str) -> Vec<u64> {
    rig.run(&format!("delete\ngoto 0\n{breakpoint}"));
    let (forwards, mut backwards) = (rig.stops("continue", is_hit), rig.stops("back continue", is_hit));
    backwards.reverse();
    assert_eq!(forwards, backwards, "{breakpoint}");
    rig.run("delete");
    forwards
}

#[test]
fn tokens_and_lines_are_the_same_backwards_and_with_counts() {
    for &machine in Machine::ALL {
        on(machine, "∇Z←F N\nZ←N+1\n∇\nA←F 3\n2×A", |rig| {
            for stride in ["token", "line"] {
                rig.run("goto 0");
                let forwards = rig.stops(stride, str::is_empty);
                let mut backwards = rig.stops(&format!("back {stride}"), str::is_empty);
                backwards.reverse();
                assert!(forwards == backwards && forwards.len() >= 3, "{machine} {stride}");
                assert_eq!(rig.cycle_after(&format!("{stride} 3")), forwards[2]);
                assert_eq!(rig.cycle_after(&format!("back {stride} 2")), forwards[0]);
            }
        });
    }
}

#[test]
fn back_out_lands_on_the_call_and_back_next_undoes_next() {
    for &machine in Machine::ALL {
        on(machine, "2×3+4", |rig| {
            let start = rig.cycle_after("until +") - 40;
            // The routines that are running at each cycle, outermost first, each with the line of its call.
            let mut calls = |cycle| {
                let rows = rig.run(&format!("goto {cycle}\nshow micro calls"));
                let mut calls: Vec<_> = rows.lines().rev().map(String::from).collect();
                calls.last_mut().map(|own| own.truncate(own.find(' ').unwrap() + 1)).unwrap();
                calls.join("|")
            };
            let calls: Vec<_> = (start..start + 120).map(&mut calls).collect();
            for (at, own) in calls.iter().enumerate() {
                let cycle = start + at as u64;
                if let Some(call) = calls[..at].iter().rposition(|earlier| !earlier.starts_with(own)) {
                    assert_eq!(
                        rig.cycle_after(&format!("goto {cycle}\nback out")),
                        start + call as u64,
                        "{machine} {own}"
                    );
                }
                let next = rig.cycle_after(&format!("goto {cycle}\nnext"));
                if calls.get((next - start) as usize) == Some(own) {
                    assert_eq!(rig.cycle_after("back next"), cycle, "{machine} {own}");
                }
                assert_eq!(rig.cycle_after(&format!("goto {cycle}\nstep 7\nback step 7")), cycle);
            }
        });
    }
    on(Machine::Ksu, "2×3+4", |rig| {
        let entry = rig.cycle_after("until dyadic_operation");
        assert_eq!(rig.cycle_after("step 3\nback out"), entry - 1);
    });
}

#[test]
fn watches_and_line_breakpoints_stop_where_a_walk_by_tokens_says() {
    for &machine in Machine::ALL {
        // Host code must stop where the step engine does.
        on_rom(&rom(machine).compile_after(Some(12)), JOB, |rig| {
            let mut walk = Vec::new();
            while rig.run("token").is_empty() && rig.0.status().is_empty() {
                let values = ["T", "V", "V[2]"].map(|name| rig.0.command(&format!("print {name}"), &mut |_| true).ok());
                walk.push((rig.0.cycle(), values));
            }
            for (which, name) in ["T", "V", "V[2]"].into_iter().enumerate() {
                let changes = walk.windows(2).filter(|pair| pair[0].1[which] != pair[1].1[which]).map(|pair| pair[1].0);
                assert_eq!(hits(rig, &format!("watch {name}")), Vec::from_iter(changes), "{machine} {name}");
            }
            rig.run("goto 0");
            let lines = rig.stops("line", str::is_empty).into_iter();
            let lines: Vec<_> =
                lines.filter(|cycle| rig.run(&format!("goto {cycle}\nwhere")).starts_with("executing G[1]")).collect();
            assert_eq!(lines.len(), 3, "{machine}");
            for breakpoint in ["break G", "break G[1]", "break line 9", "break function G"] {
                assert_eq!(hits(rig, breakpoint), lines, "{machine} {breakpoint}");
            }
            assert_eq!(hits(rig, "break ×").len(), 3, "{machine}");
        });
    }
}

#[test]
fn watches_on_memory_and_registers_stop_where_a_walk_by_words_says() {
    on_rom(&rom(Machine::Ksu).compile_after(Some(2)), "A←1\nB←A+A\nA←B", |rig| {
        let end = rig.cycle_after("continue");
        for watched in ["word[0x2004]", "heap_bytes", "stack.type"] {
            rig.run("goto 0");
            let values: Vec<_> = (0..=end)
                .map(|cycle| {
                    rig.0
                        .command(&format!("goto {cycle}"), &mut |_| true)
                        .and_then(|_| rig.0.command(&format!("print {watched}"), &mut |_| true))
                        .ok()
                })
                .collect();
            let changes: Vec<_> =
                (1..=end).filter(|&cycle| values[cycle as usize] != values[cycle as usize - 1]).collect();
            assert!(changes.len() > 2);
            assert_eq!(hits(rig, &format!("watch {watched}")), changes, "{watched}");
        }
        let reads = hits(rig, "rwatch A");
        assert!(
            reads.len() >= 2
                && reads.iter().all(|cycle| rig.run(&format!("goto {cycle}\nstep\nexplain")).contains("(0x2004)"))
        );
        let of_cell = hits(rig, "rwatch word[0x2004]");
        assert!(of_cell.len() > reads.len() && reads.iter().all(|cycle| of_cell.contains(cycle)));
    });
}

#[test]
fn breakpoints_on_instructions_addresses_and_words() {
    on(Machine::Crms, "∇F;I\nI←0\nL:→(3>I←I+1)/L\n∇\nF", |rig| {
        let sums = hits(rig, "break SUM");
        assert_eq!(sums.len(), 3);
        let listing = rig.run(&format!("goto {}\nshow internal form", sums[0]));
        let address = listing.lines().find_map(|row| row.strip_suffix(" SUM")).unwrap().trim();
        assert!(hits(rig, &format!("break address {address}")).ends_with(&sums));
        assert_eq!(hits(rig, "break instruction sum"), sums);
        let word = rig.run(&format!("goto {}\nwhere", sums[0] + 5)).split("at word ").nth(1).unwrap()[..4].to_string();
        assert!(hits(rig, &format!("break word 0x{word}")).contains(&(sums[0] + 5)));
        assert_eq!(rig.cycle_after("goto 0\nbreak SUM\ncontinue 2"), sums[1]);
        assert_eq!(rig.run("disable 1\nbreakpoints"), "1 break SUM (disabled)\n");
        assert!(rig.cycle_after("continue") > sums[2]);
        assert_eq!(rig.cycle_after("enable\nback continue"), sums[2]);
    });
}

#[test]
fn another_answer_starts_a_new_future() {
    for &machine in Machine::ALL {
        on(machine, "A←⎕\nB←⎕+0\nA+B", |rig| {
            assert!(rig.run("input 1\ninput 2\ncontinue\nshow console").ends_with("3\n"));
            rig.run("goto 0\nuntil line 2");
            assert_eq!((rig.0.replayed_answer(), rig.0.old_answer()), (Some("1"), Some("2")));
            let console = rig.run("input 40\ncontinue\nshow console");
            assert!(console.ends_with("41\n") && !console.contains('2'), "{console}");
            assert_eq!(rig.run("goto 0\ncontinue\nshow console"), console);
        });
    }
}

#[test]
fn a_read_watch_passes_over_assignments_and_calls() {
    for &machine in Machine::ALL {
        on(machine, "∇Z←F N\nZ←0\nTOP:Z←Z+N\n→(0<N←N-1)/TOP\n∇\nF 3", |rig| {
            let reads = hits(rig, "rwatch Z");
            assert_eq!(reads.len(), 3, "{machine}");
            assert_eq!(rig.run(&format!("goto {}\nprint Z", reads[1])), "Z = 3\n");
            assert_eq!(hits(rig, "break TOP"), hits(rig, "break F[2]"));
        });
    }
}
