package graphio

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/internal/textio"
)

// Error is the type of every error that this package returns.
type Error struct {
	// File is empty for a reader with no name.
	File string
	// Line counts from 1. It is 0 if no one line is at fault.
	Line int
	// Err is the cause.
	Err error
}

// Error returns "file:line: cause", without the parts that are unknown.
func (e *Error) Error() string {
	switch file := textio.Printable(e.File); {
	case e.File != "" && e.Line > 0:
		return fmt.Sprintf("%s:%d: %v", file, e.Line, e.Err)
	case e.File != "":
		return fmt.Sprintf("%s: %v", file, e.Err)
	case e.Line > 0:
		return fmt.Sprintf("line %d: %v", e.Line, e.Err)
	}
	return e.Err.Error()
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// Settings returns the options that the message names, such as those that would settle a doubt.
func (e *Error) Settings() (settings []Setting) {
	_ = diag.Spell(e.Err, func(s diag.Setting) string {
		settings = append(settings, Setting(s))
		return ""
	})
	return settings
}

// fault returns err as an [Error].
func (c *config) fault(err error) error {
	fault := &Error{File: c.fileName, Err: err}
	if other, ok := errors.AsType[*diag.FileError](err); ok {
		fault.File, fault.Err = other.File, other.Err
	}
	if atLine, ok := errors.AsType[*textio.LineError](fault.Err); ok {
		fault.Line, fault.Err = atLine.Line, atLine.Err
	}
	if ofPath, ok := errors.AsType[*fs.PathError](fault.Err); ok && ofPath.Path == fault.File {
		fault.Err = ofPath.Err
	}
	fault.Err = c.spelled(fault.Err)
	return fault
}

func (c *config) spelled(message error) error {
	if c.spell == nil {
		return message
	}
	return diag.Spell(message, func(s diag.Setting) string { return c.spell(Setting(s)) })
}

func (c *config) clauses(n diag.Notes) (clauses []string) {
	for _, note := range n {
		clauses = append(clauses, c.spelled(note).Error())
	}
	return clauses
}
