package container

import (
	"encoding/binary"
	"errors"
	"io"

	flatbuffers "github.com/google/flatbuffers/go"
)

// The library allocates by the counts in a file's metadata, and running out of memory
// cannot be recovered from. So those counts are first held against the file's size.

var errMetadata = errors.New("its Arrow metadata is not sound")

// The places of fields in Arrow's FlatBuffers tables.
const (
	footerSchema, footerDictionaries, footerBatches = 1, 2, 3
	messageHeader                                   = 2
	schemaFields, schemaMetadata                    = 1, 2
	fieldChildren, fieldMetadata                    = 5, 6
)

// checkFooter checks the schema and the blocks at the end of a file.
func checkFooter(file io.ReaderAt, size int64) error {
	const blockSize = 24 // an offset, and the lengths of the metadata and the body
	end := size - int64(len("1234ARROW1"))
	length := lengthAt(file, end)
	footer, err := rootAt(file, end-length, length, size)
	if err != nil {
		return err
	}
	for _, place := range []int{footerDictionaries, footerBatches} {
		start, n := footer.vector(place)
		for i := range n {
			block := footer.Bytes[int(start)+i*blockSize:]
			if uint64(binary.LittleEndian.Uint32(block[8:])) > uint64(size) || binary.LittleEndian.Uint64(block[16:]) > uint64(size) {
				return errMetadata
			}
		}
	}
	return footer.child(footerSchema).checkSchema()
}

// checkStream checks the schema that a stream begins with.
func checkStream(file io.ReaderAt, size int64) error {
	message, err := rootAt(file, 8, lengthAt(file, 4), size)
	if err != nil {
		return err
	}
	return message.child(messageHeader).checkSchema()
}

func lengthAt(file io.ReaderAt, offset int64) int64 {
	var b [4]byte
	_, _ = file.ReadAt(b[:], offset) // a length of 0 is refused
	return int64(binary.LittleEndian.Uint32(b[:]))
}

// A flatTable is a table of FlatBuffers. Reading outside its bytes panics, which the caller recovers from.
type flatTable struct{ flatbuffers.Table }

func rootAt(file io.ReaderAt, offset, length, size int64) (flatTable, error) {
	if length < 4 || offset < 0 || offset+length > size {
		return flatTable{}, errMetadata
	}
	b := make([]byte, length)
	_, err := file.ReadAt(b, offset)
	return flatTable{flatbuffers.Table{Bytes: b, Pos: flatbuffers.GetUOffsetT(b)}}, err
}

func (t flatTable) offset(place int) flatbuffers.UOffsetT {
	return flatbuffers.UOffsetT(t.Offset(flatbuffers.VOffsetT(4 + 2*place)))
}

func (t flatTable) at(pointer flatbuffers.UOffsetT) flatTable {
	return flatTable{flatbuffers.Table{Bytes: t.Bytes, Pos: t.Indirect(pointer)}}
}

func (t flatTable) child(place int) flatTable { return t.at(t.Pos + t.offset(place)) }

func (t flatTable) vector(place int) (start flatbuffers.UOffsetT, n int) {
	if o := t.offset(place); o != 0 {
		return t.Vector(o), t.VectorLen(o)
	}
	return 0, 0
}

func (t flatTable) checkSchema() error {
	room := len(t.Bytes) / 4 // each element has a pointer of its own
	return t.checkFields(schemaFields, schemaMetadata, 0, &room)
}

func (t flatTable) checkFields(fields, metadata, depth int, room *int) error {
	const deepest = 100
	start, n := t.vector(fields)
	_, pairs := t.vector(metadata)
	if *room -= n + pairs; *room < 0 || depth > deepest {
		return errMetadata
	}
	for i := range flatbuffers.UOffsetT(n) {
		if err := t.at(start+4*i).checkFields(fieldChildren, fieldMetadata, depth+1, room); err != nil {
			return err
		}
	}
	return nil
}
