//go:build unix

package cli

import (
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func TestOverwriteLeavesOnlyTheNewContent(t *testing.T) {
	path := filepath.Join(t.TempDir(), "answer")
	if err := os.WriteFile(path, []byte("earlier"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, content := range []string{"a longer answer", "short", ""} {
		err := destination{path: path}.overwrite([]byte(content))
		if got, _ := os.ReadFile(path); err != nil || string(got) != content {
			t.Errorf("got %q and the error %v, want %q", got, err, content)
		}
	}
}

// Root may rename anywhere, so it runs the command as another user.
func TestOutputKeepsItsOwnerAndNeedsNoRename(t *testing.T) {
	const nobody = 65534
	isRoot := os.Getuid() == 0
	folder, err := os.MkdirTemp("", "symsub") //nolint:usetesting // the other user cannot enter the parent of t.TempDir
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = errors.Join(os.Chmod(folder, 0o700), os.RemoveAll(folder)) })
	self, err := os.ReadFile(os.Args[0])
	program, path := filepath.Join(folder, "symsub"), filepath.Join(folder, "out.json")
	if err := errors.Join(err, os.WriteFile(program, self, 0o755), os.Chmod(program, 0o755)); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		name          string
		mode          fs.FileMode
		owner, runner int
	}{
		{"closed folder", 0o555, nobody, nobody},
		{"sticky folder", 0o777 | fs.ModeSticky, 0, nobody},
		{"another user's file", 0o777, 0, nobody},
		{"root", 0o755, nobody, 0},
	} {
		command := exec.CommandContext(t.Context(), program, "info", "-", "-o", path)
		command.Stdin = strings.NewReader("a b\n")
		err := errors.Join(os.Chmod(folder, 0o700), os.RemoveAll(path), os.WriteFile(path, []byte("old"), 0o666),
			os.Chmod(path, 0o666), os.Chmod(folder, c.mode))
		if isRoot {
			err = errors.Join(err, os.Chown(path, c.owner, c.owner))
			command.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: uint32(c.runner), Gid: uint32(c.runner)}}
		}
		if err != nil {
			t.Skipf("cannot set up: %v", err)
		}
		if said, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v: %s", c.name, err, said)
		}
		content, _ := os.ReadFile(path)
		entries, _ := os.ReadDir(folder)
		if !strings.Contains(string(content), `"vertices": 2`) || len(entries) != 2 {
			t.Errorf("%s: the file holds %q, in a folder with %v", c.name, content, entries)
		}
		if info, _ := os.Stat(path); isRoot && int(info.Sys().(*syscall.Stat_t).Uid) != c.owner {
			t.Errorf("%s: the file has another owner", c.name)
		}
	}
}
