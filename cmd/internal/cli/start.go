package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/symsub/symsub/internal/report"
	"github.com/symsub/symsub/internal/report/saved"
	"github.com/symsub/symsub/internal/textio"
)

// start is the flag --start, and what its file holds once that is read.
type start struct {
	path string
	saved.Clustering
}

func (s *start) register(command *cobra.Command, noun string) {
	addFlags(command, searchFlags, func(flags *pflag.FlagSet) {
		flags.StringVar(&s.path, "start", "", "start from the "+noun+" in `FILE` (json, csv or part), "+
			"repaired if need be, and list the moves; vertices may have come or gone")
	})
}

func (s *start) isGiven() bool { return s.path != "" }

// isReplaced reports whether the answer is to be written over the start.
func (s *start) isReplaced(j *job) bool { return j.output.destination.replaces(s.path, j.streams) }

// check lets the answer replace the start, but only with another that can be read back.
func (s *start) check(j *job) error {
	if err := j.shareStandardInput("--start", s.path); err != nil {
		return err
	}
	if format := j.output.format.value; !slices.Contains([]string{"json", "csv", "part"}, format) && s.isReplaced(j) {
		return fmt.Errorf("cannot write %s: it is the start, and would be overwritten with %s", j.output.path, format)
	}
	return nil
}

// read reads the file, and notes the vertices that have come and gone since it was saved.
func (s *start) read(ctx context.Context, r *run, reader saved.Reader) (err error) {
	reader.Start = true
	if s.Clustering, err = r.readSaved(ctx, s.path, reader); err != nil {
		return err
	}
	var added []string
	for v, label := range s.Labels {
		if label == saved.Unlisted {
			added = append(added, reader.Vertices.At(v))
		}
	}
	if len(added) > 0 {
		r.note("the start lacks " + sample(added, "vertex", "vertices"))
	}
	if len(s.Removed) > 0 {
		r.note("the input no longer has the start's " + sample(s.Removed, "vertex", "vertices"))
	}
	return nil
}

// sample names one thing, or counts several and names the first.
func sample(names []string, one, many string) string {
	if len(names) == 1 {
		return one + " " + textio.Quote(names[0])
	}
	return fmt.Sprintf("%s, such as %s", report.Count(len(names), one, many), textio.Quote(names[0]))
}

// completed returns the start's labels with each new vertex beside its group, or else in a cluster of its own.
func (s *start) completed(together [][]int) []int {
	labels := slices.Clone(s.Labels)
	for _, group := range together {
		listed := slices.IndexFunc(group, func(v int) bool { return labels[v] != saved.Unlisted })
		for _, v := range group {
			if listed >= 0 && labels[v] == saved.Unlisted {
				labels[v] = labels[group[listed]]
			}
		}
	}
	for v, label := range labels {
		if label == saved.Unlisted {
			labels[v] = -1 - v // no file has a negative label
		}
	}
	return labels
}

// readSaved reads a clustering or a placement from a file, or from standard input for "-".
func (r *run) readSaved(ctx context.Context, path string, reader saved.Reader) (saved.Clustering, error) {
	return step(ctx, r, "reading", func(*progressLine) (saved.Clustering, error) {
		return abandonable(ctx, func() (saved.Clustering, error) {
			from, name := r.in, standardInput
			if path != "-" {
				file, err := os.Open(path)
				if err != nil {
					return saved.Clustering{}, err
				}
				defer file.Close()
				from, name = file, path
			}
			content, err := reader.Read(from)
			if located, ok := errors.AsType[*textio.LineError](err); ok {
				return content, fmt.Errorf("%s:%d: %w", name, located.Line, located.Err)
			} else if err != nil {
				return content, fmt.Errorf("%s: %w", name, err)
			}
			return content, nil
		})
	})
}
