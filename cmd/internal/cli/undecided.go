package cli

import (
	"bufio"
	"context"
	"fmt"
	"strings"

	"github.com/symsub/symsub/clustering"
)

// nearestMiss is the error that shows, with writeBroken, the answer that came nearest and what it breaks.
func nearestMiss(noun string, writeBroken func(*bufio.Writer), remedy string) error {
	var text strings.Builder
	w := bufio.NewWriter(&text)
	fmt.Fprintf(w, "found no feasible %s, and no proof that there is none. In the nearest %[1]s:\n", noun)
	writeBroken(w)
	fmt.Fprint(w, "\nremedy  ", remedy)
	_ = w.Flush() // a strings.Builder never fails
	return undecidedError(text.String())
}

// undecidedError ends a run with neither an answer nor a proof.
type undecidedError string

func (e undecidedError) Error() string { return string(e) }
func (undecidedError) Unwrap() error   { return clustering.ErrUndecided }

// undecidedAdvice says what may decide a run.
func undecidedAdvice(ctx context.Context, stopped bool) string {
	if stopped && ctx.Err() != nil {
		return fmt.Sprintf("allow more time (%v), or loosen one of these rules", context.Cause(ctx))
	}
	return "try --effort best or another --seed, or loosen one of these rules"
}
