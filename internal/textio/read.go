// Package textio reads text as people save it: compressed, in several
// encodings, with any line ending, and in the dialects of CSV.
package textio

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"strings"
)

const (
	// MaxBytes bounds a text, so that an int32 holds any offset or line number.
	MaxBytes = math.MaxInt32
	// A gzip stream may expand to freeExpansion bytes, and maxExpansion-fold beyond that.
	freeExpansion = 32 << 20
	maxExpansion  = 100
	// headBytes is how much of a stream is looked at to tell what it holds.
	headBytes = 4096
)

var errTooLong = errors.New("the input is longer than the limit of 2 GiB")

// Text is the decoded content of a file.
type Text struct {
	// Content is valid UTF-8 with no byte-order mark, and its lines end in "\n".
	Content string
	// Notes says what was assumed about the encoding.
	Notes []string
}

// Read returns all of r, which may be gzipped. An empty encoding is detected.
func Read(r io.Reader, encoding string) (Text, error) {
	size := sizeOf(r)
	if size > MaxBytes {
		return Text{}, errTooLong
	}
	in := bufio.NewReaderSize(r, headBytes)
	head, err := peek(in)
	if err == nil && bytes.HasPrefix(head, []byte("\x1f\x8b")) {
		in, err = gunzip(in)
		if err == nil {
			head, err = peek(in)
		}
	}
	if err != nil {
		return Text{}, err
	}
	if err := checkIsText(head); err != nil {
		return Text{}, err
	}
	raw, err := drain(in, int(size), MaxBytes)
	if err != nil {
		return Text{}, err
	}
	return decode(raw, encoding)
}

// sizeOf returns the length of a regular file, and 0 for any other reader.
func sizeOf(r io.Reader) int64 {
	if file, ok := r.(interface{ Stat() (fs.FileInfo, error) }); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

func peek(in *bufio.Reader) ([]byte, error) {
	head, err := in.Peek(headBytes)
	if errors.Is(err, io.EOF) {
		return head, nil
	}
	return head, err
}

// drain returns all of a stream that is expected to have size bytes. What comes beyond that is kept in pieces
// and joined once, since a growing buffer would take three times the limit before it could refuse.
func drain(from io.Reader, size, limit int) (string, error) {
	const bufferBytes, largestPiece = 32 << 10, 16 << 20
	var pieces []string
	piece := &strings.Builder{}
	piece.Grow(size)
	buffer, total := make([]byte, bufferBytes), 0
	for {
		n, err := from.Read(buffer)
		if n > limit-total {
			return "", errTooLong
		}
		if n > piece.Cap()-piece.Len() {
			pieces = append(pieces, piece.String())
			piece = &strings.Builder{}
			piece.Grow(max(n, min(total, largestPiece)))
		}
		piece.Write(buffer[:n])
		total += n
		if errors.Is(err, io.EOF) {
			return strings.Join(append(pieces, piece.String()), ""), nil
		}
		if err != nil {
			return "", err
		}
	}
}

// gunzipper expands a gzip stream, and stops one that expands as no real file does.
type gunzipper struct {
	stream   *gzip.Reader
	packed   countingReader
	expanded int64
}

func gunzip(r io.Reader) (*bufio.Reader, error) {
	g := &gunzipper{packed: countingReader{Reader: r}}
	var err error
	if g.stream, err = gzip.NewReader(&g.packed); err != nil {
		return nil, damaged(err)
	}
	return bufio.NewReaderSize(g, headBytes), nil
}

func (g *gunzipper) Read(p []byte) (int, error) {
	n, err := g.stream.Read(p)
	g.expanded += int64(n)
	if g.expanded > freeExpansion+maxExpansion*g.packed.count {
		return n, fmt.Errorf("the gzip stream expands more than the limit of %d-fold: if it is genuine, "+
			"unpack it first", maxExpansion)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		err = damaged(err)
	}
	return n, err
}

func damaged(err error) error { return fmt.Errorf("the gzip stream is damaged or cut short: %w", err) }

type countingReader struct {
	io.Reader
	count int64
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.count += int64(n)
	return n, err
}
