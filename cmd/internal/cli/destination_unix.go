//go:build unix

package cli

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// inherited returns a descriptor that the process was started with, if it is open for writing.
func inherited(descriptor int, name string) (io.Writer, error) {
	// Those that the Go runtime opens for itself close on exec, which an inherited one cannot.
	own, err := unix.FcntlInt(uintptr(descriptor), unix.F_GETFD, 0)
	if err != nil || own&unix.FD_CLOEXEC != 0 {
		return nil, errors.New("it is not open")
	}
	mode, err := unix.FcntlInt(uintptr(descriptor), unix.F_GETFL, 0)
	if err != nil || mode&unix.O_ACCMODE == unix.O_RDONLY {
		return nil, errors.New("it is not open for writing")
	}
	return os.NewFile(uintptr(descriptor), name), nil
}

// keepOwner gives a new file the owner and the group of the one that it is to replace.
func keepOwner(file *os.File, old fs.FileInfo) error {
	info, err := file.Stat()
	if err != nil {
		return err
	}
	was, wasKnown := old.Sys().(*syscall.Stat_t)
	is, isKnown := info.Sys().(*syscall.Stat_t)
	if !wasKnown || !isKnown || was.Uid == is.Uid && was.Gid == is.Gid {
		return nil
	}
	return file.Chown(int(was.Uid), int(was.Gid))
}
