// Package diag words the errors and notes of the readers. A message keeps the
// settings that it names as values, so that each caller can spell them in its own way.
package diag

import (
	"errors"
	"fmt"

	"github.com/symsub/symsub/internal/textio"
)

// Setting is an option that a message names, perhaps with an argument.
type Setting struct{ Option, Argument string }

// The options that messages name.
var (
	WithAbs           = Setting{Option: "WithAbs"}
	WithColumns       = Setting{Option: "WithColumns"}
	WithDecimal       = Setting{Option: "WithDecimal"}
	WithDelay         = Setting{Option: "WithDelay"}
	WithDelimiter     = Setting{Option: "WithDelimiter"}
	WithEdgesPath     = Setting{Option: "WithEdgesPath"}
	WithEdgeWeight    = Setting{Option: "WithEdgeWeight"}
	WithEncoding      = Setting{Option: "WithEncoding"}
	WithFanout        = Setting{Option: "WithFanout"}
	WithFeedbackAttr  = Setting{Option: "WithFeedbackAttr"}
	WithFormat        = Setting{Option: "WithFormat"}
	WithHeader        = Setting{Option: "WithHeader"}
	WithListSeparator = Setting{Option: "WithListSeparator"}
	WithNodes         = Setting{Option: "WithNodes"}
	WithNodesPath     = Setting{Option: "WithNodesPath"}
	WithSource        = Setting{Option: "WithSource"}
	WithTarget        = Setting{Option: "WithTarget"}
	WithTerminalAttr  = Setting{Option: "WithTerminalAttr"}
	WithTogetherAttr  = Setting{Option: "WithTogetherAttr"}
	WithVertexID      = Setting{Option: "WithVertexID"}
	WithVertexName    = Setting{Option: "WithVertexName"}
	WithVertexWeight  = Setting{Option: "WithVertexWeight"}
	ReadTable         = Setting{Option: "ReadTable"}
)

// Of returns the setting with an argument.
func (s Setting) Of(argument string) Setting { return Setting{s.Option, argument} }

// String returns the setting as Go has it, such as WithEdgeWeight(none).
func (s Setting) String() string {
	if s.Argument == "" {
		return s.Option
	}
	return s.Option + "(" + s.Argument + ")"
}

// message is an error that keeps its format and arguments.
type message struct {
	error
	format string
	args   []any
}

func (m *message) Unwrap() error { return m.error }

// Newf is [fmt.Errorf] for a message whose arguments may be settings or other messages.
func Newf(format string, args ...any) error {
	return &message{fmt.Errorf(format, args...), format, args}
}

// Errorf is [Newf] for a fault at a line.
func Errorf(line int, format string, args ...any) error {
	return &textio.LineError{Line: line, Err: Newf(format, args...)}
}

// Advise adds to the cause of err, and keeps its line.
func Advise(err error, format string, args ...any) error {
	if atLine, ok := errors.AsType[*textio.LineError](err); ok {
		return Errorf(atLine.Line, "%w; %v", atLine.Err, Newf(format, args...))
	}
	return Newf("%w; %v", err, Newf(format, args...))
}

// Spell returns err with the text that spell gives for each setting in it.
func Spell(err error, spell func(Setting) string) error {
	m, ok := err.(*message) //nolint:errorlint // the text of a wrapper around a message is already fixed
	if !ok {
		return err
	}
	spelled := make([]any, len(m.args))
	for i, arg := range m.args {
		switch arg := arg.(type) {
		case Setting:
			spelled[i] = spell(arg)
		case error:
			spelled[i] = Spell(arg, spell)
		default:
			spelled[i] = arg
		}
	}
	return &message{fmt.Errorf(m.format, spelled...), m.format, m.args}
}
