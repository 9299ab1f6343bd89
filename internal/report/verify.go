package report

import (
	"bufio"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/symsub/symsub/internal/law"
	"github.com/symsub/symsub/internal/report/saved"
	"github.com/symsub/symsub/internal/verify"
)

// Verification is what the checks of a cost found.
type Verification struct {
	Input
	Findings []verify.Finding
}

// Passed reports whether no check failed.
func (v Verification) Passed() bool { return !slices.ContainsFunc(v.Findings, verify.Finding.Failed) }

// Reason gives the first failure in one line.
func (v Verification) Reason() string {
	first := v.Findings[slices.IndexFunc(v.Findings, verify.Finding.Failed)]
	line, _, _ := strings.Cut(first.Err.Error(), "\n")
	return line
}

// WriteText gives a line to each check, and then each counterexample.
func (v Verification) WriteText(w *bufio.Writer) error {
	fmt.Fprintf(w, "%s: %s\n", printable(v.Title), Count(v.Len, "element", "elements"))
	for _, finding := range v.Findings {
		outcome := "FAILED"
		if !finding.Failed() {
			outcome = finding.Outcome()
		}
		fmt.Fprintf(w, "  %-14s %s\n", finding.Check, outcome)
	}
	for _, finding := range v.Findings {
		if finding.Failed() {
			fmt.Fprintf(w, "\n%v\n", finding.Err)
		}
	}
	return nil
}

type findingJSON struct {
	Check string `json:"check"`
	// Status is proved, passed or failed.
	Status         string              `json:"status"`
	Message        string              `json:"message"`
	Calls          int                 `json:"calls"`
	Counterexample *counterexampleJSON `json:"counterexample,omitempty"`
}

// counterexampleJSON has A, and B for a law of two sets, and the values on each side of the law.
type counterexampleJSON struct {
	Sets  [][]string `json:"sets"`
	Left  []float64  `json:"left"`
	Right []float64  `json:"right"`
}

// WriteJSON gives every member of a counterexample, however large.
func (v Verification) WriteJSON(w *bufio.Writer) error {
	checks := make([]findingJSON, len(v.Findings))
	for k, finding := range v.Findings {
		checks[k] = v.findingJSON(finding)
	}
	return writeJSON(w, struct {
		Version  int           `json:"version"`
		Passed   bool          `json:"passed"`
		Elements int           `json:"elements"`
		Checks   []findingJSON `json:"checks"`
	}{saved.Version, v.Passed(), v.Len, checks})
}

func (v Verification) findingJSON(finding verify.Finding) findingJSON {
	out := findingJSON{Check: finding.Check, Status: "passed", Message: finding.Outcome(), Calls: finding.Calls}
	if finding.Failed() {
		out.Status, out.Message = "failed", finding.Err.Error()
	} else if finding.Proof != "" {
		out.Status = "proved"
	}
	if violation, ok := errors.AsType[*law.Violation](finding.Err); ok {
		out.Counterexample = &counterexampleJSON{Left: violation.Left, Right: append([]float64{}, violation.Right...)}
		for _, set := range violation.Sets {
			out.Counterexample.Sets = append(out.Counterexample.Sets, v.names(set.Members()))
		}
	}
	return out
}
