//! Abrams's machine: what deferral must save, and what it must not change.

use aplm_host::Machine;
use proptest::prelude::*;

use crate::common::{Done, aplm, run_on, seeded};

fn run(size: &str, job: &str) -> Done {
    let done = run_on(Machine::Abrams, size, job);
    assert!(done.errors.is_empty(), "{:?}\n{job}", done.errors);
    done
}

fn cycles_of(statement: &str, setup: &str) -> u64 {
    run("256M", &format!("{setup}\n{statement}")).cycles - run("256M", setup).cycles
}

#[test]
fn work_that_is_not_needed_is_not_done() {
    let vector = |length: u32| format!("V←{length}⍴3 1 4");
    for statement in ["3↑2×-V", "(V×V)[2]", "(V+V)[3 1 2]", "2↑3⌽V", "2↑V∊1 2", "2↑1 3⍳V", "1 1↑V∘.+V", "⍴V÷0"]
    {
        let [short, long] = [10, 1_000_000].map(|length| cycles_of(&format!("R←{statement}"), &vector(length)));
        assert_eq!(short, long, "{statement}");
    }
    assert_eq!(cycles_of("R←⍴⌽⍉M", "M←2 4⍴1 2"), cycles_of("R←⍴⌽⍉M", "M←900 1000⍴1 2"));
    assert_eq!(run("64K", "((1,2)÷1,0)[1]\n(⌽⍳2E9)[7]").printed, "1\n1999999994\n");
}

#[test]
fn compression_and_expansion_leave_their_right_operands_deferred() {
    assert_eq!(run("64K", "1 0 1/2 2 2÷1 0 2\n2↑1 0 1\\2 2÷1 0").printed, "2 1\n2 0\n");
    assert_eq!(run("64K", "+/,1 0 1⌿(⍳3)∘.+⍳1000").printed, "1005000\n");
}

#[test]
fn the_primes_fit_where_the_naive_machine_has_no_room() {
    let job = "N←1000\nP←(2=+/[1]0=(⍳N)∘.|⍳N)/⍳N\n(⍴P),¯1↑P";
    assert_eq!(run("64K", job).printed, "168 997\n");
    assert!(run_on(Machine::Ksu, "64K", job).errors[0].starts_with("WS FULL"));
}

#[test]
fn assignment_is_safe_where_both_sides_share_storage() {
    let job =
        "M←2 2⍴1 2 3 4\nM←⍉M\n,M\nV←W←3 1 4 1 5\nV[⍳5]←⌽V\nV,W\nV[1+⍳4]←4↑V\nV\nP←2 3 1\nP[P]←P\nP\nJ←⍳3\nJ[⍳3]←⌽J\nJ";
    assert_eq!(run("64K", job).printed, "1 3 2 4\n5 1 4 1 3 3 1 4 1 5\n5 5 1 4 1\n1 2 3\n3 2 1\n");
}

#[test]
fn one_element_of_an_unshared_array_is_changed_in_place() {
    assert_eq!(cycles_of("V[2]←V[3]", "V←10⍴1 2"), cycles_of("V[2]←V[3]", "V←100000⍴1 2"));
    assert_eq!(cycles_of("V[1 3]←V[2 3]", "V←10⍴1 2"), cycles_of("V[1 3]←V[2 3]", "V←100000⍴1 2"));
}

fn peak_of(statement: &str, setup: &str) -> u64 {
    run("256M", &format!("{setup}\n{statement}")).peak_bytes - run("256M", setup).peak_bytes
}

#[test]
fn a_selection_is_stored_in_place_when_nothing_can_go_wrong() {
    let setup = "A←10000⍴3 1 4\nB←10000⍴2 7\nM←100 100⍴0.5 3\nP←100?100\nT←100⍴2.5 1";
    let statements = [
        "A[⍳10000]←B+1",
        "A[⍳10000]←B",
        "A[⌽⍳10000]←7",
        "A[⍳10000]←A×A>B",
        "M[;]←M-T∘.×T",
        "M[P;]←M[P;]-T[P]∘.×T",
        "M[;P]←|100 100⍴B",
    ];
    for statement in statements {
        assert!(peak_of(statement, setup) < 2000, "{statement}");
    }
    // Each of these may fail, or reads what it changes.
    for statement in ["A[⍳10000]←⌊B÷2", "A[⍳10000]←1+⌽A", "M[;]←M+⍉M", "M[100⍴1 2;]←M[100⍴1 2;]+1"]
    {
        assert!(peak_of(statement, setup) > 39_000, "{statement}");
    }
    assert_eq!(peak_of("C←A ⋄ D←C", setup) / 1000, 0);
}

#[test]
fn appending_takes_time_in_proportion_to_the_count() {
    for (start, statement) in [("V←⍳0", "V←V,I"), ("V←,1", "V←V,¯1↑V"), ("V←0 2⍴0", "V←V,[1]I,1")] {
        let job = |count| format!("∇F;I\n{start} ⋄ I←0\nL:{statement}\n→({count}>I←I+1)/L\n∇\nF");
        let [few, many] = [2_000, 20_000].map(|count| run("256M", &job(count)).cycles);
        assert!(many < 11 * few, "{statement}: {few}, {many}");
    }
}

#[test]
fn compaction_joins_the_holes() {
    let fill: String = (1..=12).map(|name| format!("A{name}←1200⍴{name} 0\n")).collect();
    let free: String = (1..=12).step_by(2).map(|name| format!("A{name}←0\n")).collect();
    let job = format!("∇Z←F X\nB←X⍴7 8\nZ←+/B\n∇\n{fill}{free}(F 7000)+3↑⌽A12-A2\n(+/A4)++/A10");
    assert_eq!(run("64K", &job).printed, "52500 52510 52500\n8400\n");
    let deep = "∇Z←F V\nZ←0\n→(0=1↑V)/0\nZ←F V-1\nKEPT←KEPT,1\n∇\nKEPT←⍳0\nF 2 2⍴0\nF ,600\n⍴13500⍴1 2";
    let done = run_on(Machine::Abrams, "64K", deep);
    assert_eq!((done.printed.as_str(), done.errors.len()), ("0\n13500\n", 1), "{:?}", done.errors);
}

/// With less and less room, each allocation of a statement comes to be the one that fails.
#[test]
fn an_instruction_that_runs_out_of_room_starts_again_or_fails_cleanly() {
    let setup = "V←3 1 2 ⋄ M←3 3⍴4 1 2 3 3 ⋄ C←2 3 3⍴⍳5\n∇Z←A G B\nZ←A,B×2\n∇";
    let statements = [
        "R←2 1⍉(⌽[1]M)+3 ¯3↑C[1;;]",
        "R←C[⍳2;2;V][;V]",
        "R←(M+.×⍉M),+/[1]C",
        "R←V⌽1 0 1\\1 1 0/M∊V",
        "R←M ⋄ R[V;2]←V+0.5",
        "R←M+0 ⋄ R[V;]←R[V;]×2 ⋄ R[⍳2;1]←⌽R[1;⍳2]",
        "R←V+0 ⋄ R←R,V ⋄ R←R,2↑R",
        "R←(V+1) G ⍎'⌽V⍳⍳4'",
    ];
    for statement in statements {
        let (expected, mut outcomes) = (run("16K", &format!("{setup}\n{statement}\nR")).printed, [0; 2]);
        for hole in (0..1200).step_by(16) {
            let squeeze = format!("X←{hole}⍴'A' ⋄ Y←V,V ⋄ BIG←(⎕WA-160)⍴'A' ⋄ X←0");
            let done =
                run_on(Machine::Abrams, "16K", &format!("{setup}\n∇F;BIG\n{squeeze}\n{statement}\nBIG←0\nR\n∇\nF"));
            let is_full = done.errors.first().is_some_and(|error| error.starts_with("WS FULL"));
            assert!(is_full || done.printed == expected, "{statement} with {hole}: {:?}", done.errors);
            outcomes[usize::from(is_full)] += 1;
        }
        assert!(outcomes[0] > 0 && outcomes[1] > 0, "{statement}: {outcomes:?}");
    }
}

#[test]
fn a_deferred_error_points_at_its_function_and_comes_before_any_effect() {
    let ran = aplm(&["run", "--machine", "abrams", "-e", "A←1+1 2÷0"], "");
    assert!(
        ran.errors.starts_with("DOMAIN ERROR: division by zero\n      A←1+1 2÷0\n             ^\n"),
        "{}",
        ran.errors
    );
    let done = run_on(Machine::Abrams, "64K", "A←1\n(A←2)+1 2÷0\nA\n(⎕CT←0)+1 1=1+1E¯15");
    assert_eq!((done.printed.as_str(), done.errors.len()), ("1\n1 1\n", 1));
}

#[test]
fn a_function_is_compiled_again_only_once_when_a_name_changes_class() {
    let setup = "∇Z←F\nZ←G-1\n∇\nG←5\nF\n)ERASE G\n∇Z←G X\nZ←X\n∇\nF";
    assert_eq!(run("64K", setup).printed, "4\n¯1\n");
    let unchanged = "∇Z←F\nZ←G-1\n∇\n∇Z←G X\nZ←X\n∇\nF";
    let calls = "F+".repeat(100) + "F";
    assert!(cycles_of(&calls, setup).abs_diff(cycles_of(&calls, unchanged)) < 500);
}

#[test]
fn an_expression_of_any_length_can_be_deferred() {
    assert_eq!(run("64K", &format!("V←1 3\n{}V", "V+".repeat(3000))).printed, "3001 9003\n");
    assert_eq!(run("64K", &format!("V←1 3 2\n{}V", "1⌽".repeat(1000))).printed, "3 2 1\n");
}

/// Expressions in which no element can fail, so that deferral may skip none that matters. Each has
/// the shape 3 3, and uses `X` for an operand of that shape.
fn matrix_expression() -> impl Strategy<Value = String> {
    let leaves = prop::sample::select(vec!["M", "H", "(3 3⍴⍳9)", "(3 3⍴2)", "(V∘.-⍳3)", "C[2;;]", "(1 1↓4 4⍴V)"]);
    let forms = vec![
        "X+X",
        "X⌈X",
        "X<X",
        "7|X",
        "X-0.5",
        "-X",
        "⌊X",
        "⌽X",
        "⊖X",
        "⍉X",
        "1⌽X",
        "V⊖X",
        "X[V;]",
        "X[;3 2 1]",
        "X[V;V]",
        "V[1+3|⌊X]",
        "X⌊.+X",
        "+/X∘.⌊V",
        "-⌿V∘.+X",
        "⌈/[2]X∘.-V",
        "1 2 2 1⍉X∘.+X",
        "1 0 1\\1 1 0/X",
        "0 1 1⍀1 0 1⌿X",
        "X∊V",
        "V⍳X",
        "¯3 3↑1 0↓X",
        "3 3⍴,X",
        "3 3⍴X[2;]",
        "(+/X)∘.+⌊⌿X",
        "(X∘.+V)[;2;]",
        "X+⌈/,X",
        "+\\X",
    ];
    leaves.prop_map(String::from).prop_recursive(5, 24, 2, move |operand| {
        (prop::sample::select(forms.clone()), operand.clone(), operand)
            .prop_map(|(form, one, other)| format!("({})", form.replacen('X', &one, 1).replacen('X', &other, 1)))
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn deferral_changes_no_result(expression in matrix_expression()) {
        let job = format!("M←3 3⍴4 ¯9 2 3 5 7 8 1 6\nH←M÷4\nV←2 3 2\nC←2 3 3⍴M,7\n,{expression}");
        prop_assert_eq!(run("64K", &job).printed, crate::common::run(&job).printed);
    }

    /// `S` is the selection itself. Some of the statements fail, and must then change nothing.
    #[test]
    fn storing_in_place_changes_no_result(
        start in prop::sample::select(vec!["M←M+0", "M←M+0.5", "K←M", "M←M×200000000", "M←M×1E73", "M←M+0 ⋄ M[2;2]←2000000000"]),
        subscripts in prop::array::uniform2(prop::sample::select(vec!["", "⌽⍳3", "V", "P", "1⌽P", "P+1", "3 1 2"])),
        form in prop::sample::select(vec!["X", "S+X", "S×S", "S-⍉S", "(S>2)∧S<8", "S∧1", "S+M", "S+M[P+1;]", "S÷X", "⌊S+0.5", "9"]),
        operand in matrix_expression(),
        is_value_used in any::<bool>(),
    ) {
        let selection = format!("M[{}]", subscripts.join(";"));
        let statement = format!("{}{selection}←{}", if is_value_used { "K←" } else { "" }, form.replace('S', &selection).replace('X', &operand));
        let job = format!("M←3 3⍴4 ¯9 2 3 5 7 8 1 6\nH←M÷4\nV←2 3 2\nP←2 3 1\nC←2 3 3⍴M,7\nK←0\n{start}\n{statement}\n,M\n,K");
        let [deferring, naive] = [Machine::Abrams, Machine::Ksu].map(|machine| run_on(machine, "64K", &job));
        prop_assert_eq!((deferring.printed, deferring.errors.len()), (naive.printed, naive.errors.len()));
    }
}
