package verify

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/symsub/symsub/internal/law"
	"github.com/symsub/symsub/settheory"
)

// cursorFailure is a script whose last call went wrong.
type cursorFailure struct {
	script
	// cause is nil if the cursor answered got, which is over slack from after − before.
	cause                     error
	got, before, after, slack float64
	doubt                     law.Doubt
	name                      func(element int) string
}

// Error says what went wrong, and then gives the calls as Go.
func (f *cursorFailure) Error() string {
	var flips []int
	for _, c := range f.calls {
		if c.action == flip {
			flips = append(flips, c.element)
		}
	}
	text := "a cursor made at " + law.Format(f.start, f.name)
	const mostListed = 12
	if len(flips) > mostListed {
		text += fmt.Sprintf(", after %d flips", len(flips))
	} else if len(flips) > 0 {
		text += fmt.Sprintf(", after flipping %v", flips)
	}
	text += ": " + f.complaint()
	switch {
	case f.has(evalOther):
		text += ", because the cursor shares state with Eval"
	case f.has(openAnother):
		text += ", because cursors that are alive at once share storage"
	case f.has(flipStart, flipOther, askOther) || errors.Is(f.cause, errChangedStart):
		text += ", because the cursor shares state with its start or with another cursor"
	case len(flips) == law.StampPeriod || len(flips) == law.StampPeriod-1:
		text += ", perhaps because a counter or a stamp of 8 bits has wrapped round"
	}
	text += f.doubt.String()
	const mostLines, mostLetters = 24, 1600
	statements := f.statements()
	test := strings.Join(statements, "\n    ")
	if len(statements) > mostLines || len(test) > mostLetters {
		return text + fmt.Sprintf("\nIt takes %d calls on the cursor, which are too many to list. "+
			"The same check repeats them, and a smaller function may need fewer.", len(f.calls))
	}
	return text + "\nTo repeat it in a test of f:\n    " + test
}

func (s script) has(wanted ...action) bool {
	return slices.ContainsFunc(s.calls, func(c call) bool { return slices.Contains(wanted, c.action) })
}

// question returns the last call, the elements that it prices, and the sets before and after their flip.
func (s script) question() (last call, moved []int, before, after settheory.Set) {
	last, before = s.calls[len(s.calls)-1], s.end()
	moved, after = last.moved(before), before.Clone()
	for _, i := range moved {
		after.Flip(i)
	}
	return last, moved, before, after
}

func (f *cursorFailure) complaint() string {
	if f.cause != nil {
		return f.cause.Error()
	}
	last, moved, before, after := f.question()
	if last.action == askValue {
		return fmt.Sprintf("Value() = %v, but f(%s) = %v", f.got, law.Format(before, f.name), f.after)
	}
	method := "Gain"
	if last.action == askGroupGain {
		method = "GroupGain"
	}
	return fmt.Sprintf("%s of %s is %v, but f(%s) − f(%s) = %v − %v = %v", method, law.Brief(moved), f.got,
		law.Format(after, f.name), law.Format(before, f.name), f.after, f.before, f.after-f.before)
}

const newCursor = "any(f).(submodular.Incremental).NewCursor"

// statements returns a test that fails as the script does. It needs only t and f.
func (f *cursorFailure) statements() []string {
	lines := []string{"start := " + goSet(f.start), "c := " + newCursor + "(start)"}
	if f.has(openAnother) {
		lines = append(lines, "var alive []submodular.Cursor")
	}
	var calls []string
	current, start, hasOther := f.start.Clone(), f.start.Clone(), false
	for _, c := range f.calls {
		if !hasOther && (c.action == flipOther || c.action == askOther) {
			calls, hasOther = append(calls, "other := "+newCursor+"("+goSet(f.start.Complement())+")"), true
		}
		calls = append(calls, c.statement(current))
		switch c.action {
		case flip:
			current.Flip(c.element)
		case flipStart:
			start.Flip(c.element)
		}
	}
	if f.cause != nil {
		return slices.Concat(lines, withLoops(calls), f.assertConduct(start))
	}
	last, _, before, after := f.question()
	want := "f.Eval(" + goSet(after) + ")"
	if last.action != askValue {
		want += "-f.Eval(" + goSet(before) + ")"
	}
	asked := calls[len(calls)-1]
	return slices.Concat(lines, withLoops(calls[:len(calls)-1]), []string{
		"got, want := " + asked + ", " + want,
		fmt.Sprintf("if !(math.Abs(got-want) <= %.3g) {", f.slack),
		fmt.Sprintf("    t.Errorf(%q, got, want)", "the cursor says %v, but Eval says %v"),
		"}",
	})
}

// assertConduct ends the test of a cursor that did worse than give a wrong answer.
func (f *cursorFailure) assertConduct(start settheory.Set) []string {
	if errors.Is(f.cause, errChangedStart) {
		test := "if c != nil && !start.Equal(" + goSet(start) + ") {"
		return []string{test, `    t.Error("the start has changed")`, "}"}
	}
	return []string{"_ = c // " + strings.ReplaceAll(f.cause.Error(), "\n", " ")}
}

func (c *call) statement(current settheory.Set) string {
	switch c.action {
	case askValue:
		return "c.Value()"
	case askGroupGain:
		return fmt.Sprintf("c.(submodular.GroupCursor).GroupGain(%#v)", c.moved(current))
	case openAnother:
		return "alive = append(alive, " + newCursor + "(" + goSet(settheory.NewSet(current.GroundSize(), c.element)) + "))"
	case evalOther:
		return "f.Eval(" + goSet(settheory.NewSet(current.GroundSize(), c.element)) + ")"
	}
	method := map[action]string{
		askGain: "c.Gain", flip: "c.Flip", flipStart: "start.Flip", flipOther: "other.Flip", askOther: "other.Gain",
	}
	return fmt.Sprintf("%s(%d)", method[c.action], c.element)
}

// withLoops writes a run of one statement, or of flips, as a loop.
func withLoops(statements []string) (lines []string) {
	const shortestLoop = 4
	for len(statements) > 0 {
		same := runLength(statements, func(s string) bool { return s == statements[0] })
		flips := runLength(statements, func(s string) bool { return strings.HasPrefix(s, "c.Flip(") })
		taken := 1
		switch {
		case same >= shortestLoop:
			lines, taken = append(lines, fmt.Sprintf("for range %d {", same), "    "+statements[0], "}"), same
		case flips >= shortestLoop:
			elements := strings.NewReplacer("c.Flip(", "", ")", "").Replace(strings.Join(statements[:flips], ", "))
			lines, taken = append(lines, "for _, i := range []int{"+elements+"} {", "    c.Flip(i)", "}"), flips
		default:
			lines = append(lines, statements[0])
		}
		statements = statements[taken:]
	}
	return lines
}

func runLength(statements []string, holds func(string) bool) int {
	if end := slices.IndexFunc(statements, func(s string) bool { return !holds(s) }); end >= 0 {
		return end
	}
	return len(statements)
}

// goSet writes a set by its complement where that is shorter.
func goSet(set settheory.Set) string {
	if rest := set.Complement(); rest.Len()+4 < set.Len() {
		return rest.GoString() + ".Complement()"
	}
	return set.GoString()
}
