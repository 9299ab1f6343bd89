//go:build !unix

package cli

import (
	"errors"
	"io"
	"io/fs"
	"os"
)

func inherited(int, string) (io.Writer, error) { return nil, errors.ErrUnsupported }

func keepOwner(*os.File, fs.FileInfo) error { return nil }
