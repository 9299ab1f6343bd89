package diag

import (
	"fmt"
	"strings"

	"github.com/symsub/symsub/internal/textio"
)

// Notes collects what was merged, dropped or assumed.
type Notes []error

// Addf adds a note.
func (n *Notes) Addf(format string, args ...any) { *n = append(*n, Newf(format, args...)) }

// Count adds a note about so many things, if there are any. The format takes
// the counted noun first.
func (n *Notes) Count(howMany int, noun, format string, args ...any) {
	if howMany > 0 {
		n.Addf(format, append([]any{Counted(howMany, noun)}, args...)...)
	}
}

// Counted returns "1 edge" or "2 edges".
func Counted(n int, noun string) string {
	switch {
	case n == 1:
	case noun == "vertex":
		noun = "vertices"
	case noun == "entry":
		noun = "entries"
	default:
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// List returns the first few names, for a message.
func List(names []string) string {
	const longest = 12
	var quoted []string
	for _, name := range names[:min(len(names), longest)] {
		quoted = append(quoted, textio.Quote(name))
	}
	if len(names) > longest {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(names)-longest))
	}
	return strings.Join(quoted, ", ")
}

// FileError is a fault in another file than the main one.
type FileError struct {
	File string
	Err  error
}

func (e *FileError) Error() string { return e.File + ": " + e.Err.Error() }
