package cli

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// destination is where an answer goes: an open stream, a device or pipe, or a
// regular file, which is replaced whole or not at all.
type destination struct {
	// stream is set for standard output, standard error and any other descriptor that the process was given.
	stream io.Writer
	// path has no symbolic link as its last element, unless it is a device.
	path   string
	device bool
	// existing describes the file to be replaced, if there is one.
	existing fs.FileInfo
}

// openDestination checks that path can be written and is none of the inputs. It changes nothing.
func openDestination(path string, s streams, inputs []string) (destination, error) {
	descriptor, isOpen := descriptorOf(followLinks(path))
	switch {
	case path == "" || path == "-" || descriptor == 1:
		return destination{stream: s.out}, nil
	case descriptor == 2:
		return destination{stream: s.err}, nil
	}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		info = nil
	case err != nil:
		return destination{}, cannotWrite(path, err)
	case info.IsDir():
		return destination{}, cannotWrite(path, errors.New("it is a directory"))
	case !info.Mode().IsRegular() && !isOpen:
		return destination{path: path, device: true}, nil
	}
	d := destination{path: followLinks(path), existing: info}
	for _, input := range inputs {
		if info != nil && info.Mode().IsRegular() && d.replaces(input, s) {
			return destination{}, cannotWrite(path, errors.New("it is an input, and would be overwritten"))
		}
	}
	if isOpen {
		// The shell chose whether to append, and may write more after us.
		d.stream, err = inherited(descriptor, path)
	} else {
		err = d.probe()
	}
	if err != nil {
		return destination{}, cannotWrite(path, err)
	}
	return d, nil
}

// descriptorOf returns the number of the open file that a path such as /dev/fd/3 stands for.
func descriptorOf(path string) (int, bool) {
	path = filepath.ToSlash(filepath.Clean(path))
	if number := slices.Index([]string{"/dev/stdin", "/dev/stdout", "/dev/stderr"}, path); number >= 0 {
		return number, true
	}
	for _, folder := range []string{"/dev/fd/", "/proc/self/fd/", fmt.Sprintf("/proc/%d/fd/", os.Getpid())} {
		if name, ok := strings.CutPrefix(path, folder); ok {
			number, err := strconv.Atoi(name)
			return number, err == nil
		}
	}
	return 0, false
}

// cannotWrite names the user's path, and not that of a temporary file.
func cannotWrite(path string, cause error) error {
	if pathError, ok := errors.AsType[*fs.PathError](cause); ok {
		cause = pathError.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, cause)
}

// followLinks finds the file that a chain of links ends at, even if it does not exist yet. It stops at a descriptor.
func followLinks(path string) string {
	const maxLinks = 64
	for range maxLinks {
		target, err := os.Readlink(path)
		if _, isOpen := descriptorOf(path); err != nil || isOpen {
			break
		}
		if !filepath.IsAbs(target) {
			// Join would clean "link/../x" to "x", which is another file.
			folder, _ := filepath.Split(path)
			target = folder + target
		}
		path = target
	}
	return path
}

// replaces reports whether writing would replace the named input, where "-" is standard input.
func (d destination) replaces(input string, s streams) bool {
	info, err := os.Stat(input)
	if file, ok := s.in.(*os.File); ok && input == "-" {
		info, err = file.Stat()
	}
	return err == nil && d.existing != nil && os.SameFile(info, d.existing)
}

// probe tries what write will need, so that a bad path fails before a long run.
func (d destination) probe() error {
	if d.existing != nil {
		// A rename would replace a read-only file, which a shell's > does not. Any other can be overwritten.
		file, err := os.OpenFile(d.path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return file.Close()
	}
	file, err := d.createSibling()
	if err != nil {
		return err
	}
	return errors.Join(file.Close(), os.Remove(file.Name()))
}

// createSibling makes the temporary file. Unlike os.CreateTemp, it leaves the mode to the umask.
func (d destination) createSibling() (*os.File, error) {
	folder, _ := filepath.Split(d.path)
	mode := fs.FileMode(0o666)
	if d.existing != nil {
		mode = d.existing.Mode().Perm()
	}
	return os.OpenFile(fmt.Sprintf("%s.symsub-%016x.tmp", folder, rand.Uint64()),
		os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
}

func (d destination) write(render func(*bufio.Writer) error) error {
	var err error
	switch {
	case d.stream != nil:
		return writeBuffered(d.stream, render)
	case d.device:
		err = d.writeDevice(render)
	default:
		err = d.replace(render)
	}
	if err != nil {
		return cannotWrite(d.path, err)
	}
	return nil
}

func (d destination) writeDevice(render func(*bufio.Writer) error) error {
	file, err := os.OpenFile(d.path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(writeBuffered(file, render), file.Close())
}

// replace renames a new file over the old. Where that would change the owner, or the
// folder does not allow it, it overwrites the old file instead.
func (d destination) replace(render func(*bufio.Writer) error) error {
	// Rendering first keeps the temporary file's life short, should the process be killed.
	var content bytes.Buffer
	if err := writeBuffered(&content, render); err != nil {
		return err
	}
	err := d.renameOver(content.Bytes())
	if refused, ok := errors.AsType[refusedError](err); ok && d.existing != nil {
		return d.overwrite(content.Bytes())
	} else if ok {
		return refused.error
	}
	return err
}

// refusedError says that a new file cannot take the old one's place, though nothing is wrong with the disk.
type refusedError struct{ error }

func (d destination) renameOver(content []byte) error {
	file, err := d.createSibling()
	if err != nil {
		return refusedError{err}
	}
	defer os.Remove(file.Name())
	defer file.Close()
	if d.existing != nil {
		// The umask may have narrowed the mode. Some file systems have no modes, which is no reason to fail.
		_ = file.Chmod(d.existing.Mode().Perm())
		if err := keepOwner(file, d.existing); err != nil {
			return refusedError{err}
		}
	}
	_, err = file.Write(content)
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	if err := os.Rename(file.Name(), d.path); err != nil {
		return refusedError{err}
	}
	return nil
}

// overwrite first writes what lies beyond the old end, so that a full disk leaves the old content whole.
func (d destination) overwrite(content []byte) error {
	file, err := os.OpenFile(d.path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	defer file.Close()
	size, err := file.Seek(0, io.SeekEnd)
	if err != nil {
		return err
	}
	within := min(size, int64(len(content)))
	if _, err := file.Write(content[within:]); err != nil {
		return errors.Join(err, file.Truncate(size))
	}
	if _, err := file.WriteAt(content[:within], 0); err != nil {
		return err
	}
	return errors.Join(file.Truncate(int64(len(content))), file.Sync(), file.Close())
}

func writeBuffered(to io.Writer, render func(*bufio.Writer) error) error {
	w := bufio.NewWriterSize(to, 64<<10)
	if err := render(w); err != nil {
		return err
	}
	return w.Flush()
}
