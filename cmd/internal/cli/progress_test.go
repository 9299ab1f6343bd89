package cli

import (
	"bufio"
	"io"
	"strings"
	"testing"
	"time"
)

func TestProgressIsOnlyForTerminals(t *testing.T) {
	progress := startProgress(io.Discard, "reading", time.Now())
	progress.show("searching")
	progress.erase()
	if progress != nil || progress.follow("", "cut") != nil {
		t.Error("there is a progress line")
	}
}

func TestProgressFitsTheWidthAndIsErased(t *testing.T) {
	reader, terminal := io.Pipe()
	progress := newProgressLine(terminal, 21, "a stage with a very long name", time.Now())
	shown := bufio.NewReader(reader)
	if _, err := shown.Peek(1); err != nil {
		t.Fatal(err)
	}
	go func() {
		progress.erase()
		terminal.Close()
	}()
	all, err := io.ReadAll(shown)
	if text := string(all); err != nil || !strings.HasSuffix(text, "s  a stage with\r"+strings.Repeat(" ", 20)+"\r") {
		t.Errorf("%q, %v", text, err)
	}
}
