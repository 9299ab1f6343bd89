package textio

import (
	"bytes"
	"errors"
)

// ConvertONNX says how to make a graph of an ONNX model.
const ConvertONNX = "with Python's onnx package, write a row of a source and a target " +
	"for each node whose input is another's output"

const saveAsCSV = "load it with pandas or NumPy, and save it as CSV"

// binaryFormats are known by their first bytes.
var binaryFormats = []struct{ magic, advice string }{
	{"PK\x03\x04", "a zip archive or a workbook: unpack it, or save the sheet as CSV"},
	{"\xd0\xcf\x11\xe0", "an Excel workbook: save the sheet as CSV"},
	{"BZh91AY", "compressed with bzip2: unpack it, or use gzip"},
	{"\xfd7zXZ\x00", "compressed with xz: unpack it, or use gzip"},
	{"\x28\xb5\x2f\xfd", "compressed with zstd: unpack it, or use gzip"},
	{"\x1f\x8b", "gzipped twice: unpack it once"},
	{"\x93NUMPY", "an array of NumPy (.npy): " + saveArray},
	{"PAR1\x15", "a Parquet table: " + saveAsCSV},
	{"ARROW1\x00", "an Arrow or Feather table: " + saveAsCSV},
	{"\x89HDF\r\n", "an HDF5 file: " + saveAsCSV},
	{"MATLAB 5.0 MAT", "a MATLAB file: " + saveArray},
	{"\x80\x04\x95", "a pickle of Python: write the graph as GraphML, or a table as CSV"},
	{"\x80\x05\x95", "a pickle of Python: write the graph as GraphML, or a table as CSV"},
	{"SQLite format 3\x00", "an SQLite database: export the table as CSV"},
	{"%PDF-", "a PDF document: give the file that it was made from"},
	{"\x89PNG\r\n", "a picture: give the file that it was drawn from"},
}

const saveArray = "save an adjacency matrix with scipy.io.mmwrite, or edges or samples with numpy.savetxt"

// isONNX looks for the first fields of the model's protocol buffer: a small version, and then a producer or the graph.
func isONNX(head []byte) bool {
	return len(head) > 3 && head[0] == 0x08 && head[1] > 0 && head[1] < 0x20 &&
		bytes.IndexByte([]byte("\x12\x1a\x22\x28\x32\x3a\x42"), head[2]) >= 0
}

func checkIsText(head []byte) error {
	isZip := bytes.HasPrefix(head, []byte("PK\x03\x04"))
	switch {
	case isZip && bytes.Contains(head[:min(len(head), 200)], []byte(".npy")):
		return errors.New("the input is an archive of NumPy's arrays (.npz), which is not read: " + saveArray)
	case isONNX(head):
		return errors.New("the input is an ONNX model, which is not read: " + ConvertONNX)
	case len(head) > 262 && string(head[257:262]) == "ustar" && head[99] == 0:
		return errors.New("the input is a tar archive: unpack it")
	}
	for _, f := range binaryFormats {
		if bytes.HasPrefix(head, []byte(f.magic)) {
			return errors.New("the input is " + f.advice)
		}
	}
	// No encoding of text has two NUL characters in a row.
	if bytes.Contains(head, make([]byte, 8)) {
		return errors.New("the input is binary data, not text")
	}
	return nil
}
