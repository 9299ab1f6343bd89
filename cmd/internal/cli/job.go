package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/internal/report"
)

// job is what the commands share: each reads an input, perhaps under
// constraints and limits, and writes one answer.
type job struct {
	*run
	input       input
	constraints constraints
	measures    measures
	limits      limits
	output      output
	// otherInputs lists the files that flags other than those of input name, for an answer not to overwrite.
	otherInputs []string
	// piped names the input that has claimed standard input.
	piped string
	// hasHosts is set if the vertices are to be placed on hosts, so that all their rules apply.
	hasHosts bool
	// criteria is what measures made of the input, once that is read.
	criteria criteria
}

// prepare checks the arguments and the output, before anything is read.
// It returns the arguments after FILE, which name further inputs.
func (j *job) prepare(command *cobra.Command, args []string, others ...string) ([]string, error) {
	rest, err := j.input.accept(command, args, others...)
	if err != nil {
		return nil, err
	}
	if err := j.measures.prepare(&j.input); err != nil {
		return nil, err
	}
	return rest, j.output.open(j.streams, slices.Concat(j.input.files(), j.otherInputs, rest)...)
}

// shareStandardInput refuses a second input that wants standard input.
func (j *job) shareStandardInput(input, path string) error {
	if j.input.path == "-" {
		j.piped = "FILE"
	}
	switch {
	case path != "-":
	case j.piped != "":
		return fmt.Errorf("%s and %s cannot both be standard input", j.piped, input)
	default:
		j.piped = input
	}
	return nil
}

// load reads the input within the time limit, and returns a context that ends at that limit.
func (j *job) load(parent context.Context) (context.Context, instance, error) {
	ctx, cancel := j.limits.context(parent, j.run, 0)
	j.atExit(cancel)
	in, err := j.input.read(ctx, j.run, j.limits.grace())
	if err != nil {
		return ctx, in, err
	}
	if !j.hasHosts {
		j.noteIdleRules(in)
	}
	j.noteEdgeUnit(in)
	if in, err = j.constraints.apply(in); err != nil {
		return ctx, in, err
	}
	j.criteria, err = j.measures.criteria(j, in)
	return ctx, in, err
}

// problem is that of the constraints, with the limits and the goal.
func (j *job) problem(in instance) clustering.Problem {
	problem := j.constraints.problem(in)
	problem.Limits, problem.Goal = j.criteria.limits, j.criteria.goal
	return problem
}

// begin is prepare, load and the note, for a command with nothing to do between them.
func (j *job) begin(command *cobra.Command, args []string) (context.Context, instance, error) {
	if _, err := j.prepare(command, args); err != nil {
		return nil, instance{}, err
	}
	ctx, in, err := j.load(command.Context())
	if err == nil {
		j.sayNotes()
	}
	return ctx, in, err
}

func (j *job) describe(in instance, result clustering.Result) report.Clustering {
	described := report.Clustering{
		Input: in.report(), Result: result, Budget: float64(j.constraints.budget),
		EdgeScale: float64(j.constraints.edgeScale),
		DrawBy:    j.limits.deadline(j.run, time.Duration(j.limits.time)/25),
	}
	described.Direction = j.criteria.direction
	// Only a picture is worth further calls, and only while there is time for them.
	isPicture := j.output.format.value == "html" || j.output.format.value == "svg"
	if isPicture && !result.Stopped && j.input.calls.value == 0 {
		described.Cost = in.cost
	}
	return described
}

// writingTime estimates what must be kept from the time limit to write the answer.
// Reading took time in proportion to the same input, on the same machine.
func (j *job) writingTime(in instance) time.Duration {
	const perVertex = 2 * time.Microsecond
	reading := min(time.Since(j.began), time.Duration(in.cost.Len())*perVertex)
	switch j.output.format.value {
	case "html", "svg":
		return reading + in.report().DrawingTime()
	case "dot":
		return 3 * reading
	}
	return reading
}

// leastBudget finds what forces the least budget, or reports that no budget works.
func (j *job) leastBudget(ctx context.Context, in instance) (report.Witness, error) {
	witness, err := step(ctx, j.run, "finding the least budget", func(*progressLine) (clustering.Witness, error) {
		return clustering.LeastBudget(ctx, j.constraints.problem(in),
			clustering.WithThreads(int(j.limits.threads.value)))
	})
	if infeasible, ok := errors.AsType[*clustering.InfeasibleError](err); ok {
		infeasible.Budget = math.NaN()
		return report.Witness{}, j.answerInfeasible(ctx, in, infeasible, false)
	} else if err != nil {
		return report.Witness{}, err
	}
	return j.witness(ctx, in, witness), nil
}

func (j *job) witness(ctx context.Context, in instance, w clustering.Witness) report.Witness {
	return report.Witness{
		Input: in.report(), LeastBudget: w.LeastBudget, Vertex: w.Element, Set: w.Set,
		Units: j.mismatchedUnits(ctx, in, w),
	}
}

var infeasibleWriters = writers[report.Infeasible]{
	"text": report.Infeasible.WriteText, "json": report.Infeasible.WriteJSON,
}

func (j *job) answerInfeasible(
	ctx context.Context, in instance, proof *clustering.InfeasibleError, keepFile bool,
) error {
	answer := report.Infeasible{
		Witness: j.witness(ctx, in, proof.Witness), Budget: proof.Budget, Conflict: proof.Conflict,
		Partial: proof.Partial,
	}
	if proof.Limits != nil {
		clauses := strings.Split(strings.TrimPrefix(proof.Error(), clustering.ErrInfeasible.Error()+": "), "; ")
		cause, remedy := strings.Join(clauses[:len(clauses)-1], "; "), clauses[len(clauses)-1]
		answer.Refutation = new(j.criteria.refutation(proof.Limits, cause, remedy))
	}
	return answerNo(j, infeasibleWriters, answer, keepFile)
}

// refusal is an answer that says no, and can say why in one line.
type refusal interface{ Reason() string }

// answerNo writes a proof of infeasibility in a format that can hold one, unless the
// output file must be kept. A person who would not see it gets it on standard error.
func answerNo[Proof refusal](j *job, formats writers[Proof], proof Proof, keepFile bool) error {
	format, toStream := j.output.format.value, j.output.destination.stream != nil
	if format != "text" || !toStream {
		j.say("infeasible: " + proof.Reason())
	}
	if format == "text" && toStream || format == "json" && !keepFile {
		if err := formats.write(&j.output, proof); err != nil {
			return err
		}
	}
	return errAnsweredNo
}
