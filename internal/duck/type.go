package duck

import (
	"fmt"
	"strings"
)

// An ID is a kind of SQL type, numbered as in duckdb_type.
type ID uint32

// The kinds of type that the bridge tells apart.
const (
	Boolean       ID = 1
	TinyInt       ID = 2
	SmallInt      ID = 3
	Integer       ID = 4
	BigInt        ID = 5
	UTinyInt      ID = 6
	USmallInt     ID = 7
	UInteger      ID = 8
	UBigInt       ID = 9
	Float         ID = 10
	Double        ID = 11
	Timestamp     ID = 12
	Date          ID = 13
	Time          ID = 14
	Interval      ID = 15
	HugeInt       ID = 16
	Varchar       ID = 17
	Blob          ID = 18
	Decimal       ID = 19
	TimestampS    ID = 20
	TimestampMS   ID = 21
	TimestampNS   ID = 22
	Enum          ID = 23
	List          ID = 24
	Struct        ID = 25
	Map           ID = 26
	UUID          ID = 27
	Union         ID = 28
	Bit           ID = 29
	TimeTZ        ID = 30
	TimestampTZ   ID = 31
	UHugeInt      ID = 32
	Array         ID = 33
	Any           ID = 34
	BigNum        ID = 35
	SQLNull       ID = 36
	TimeNS        ID = 39
	Variant       ID = 41
	TimestampTZNS ID = 42
)

// A Class is a family of types whose values compare with each other.
type Class int

// The classes. A type that the bridge cannot read is Opaque.
const (
	Opaque    Class = iota
	Logical         // BOOLEAN
	Whole           // the integers and DECIMAL
	Floating        // FLOAT and DOUBLE
	Civil           // DATE and the timestamps without a time zone
	Zoned           // the timestamps with one
	TimeOfDay       // TIME and TIME_NS
	Textual         // VARCHAR and ENUM
)

// kinds describes each ID: its name in duckdb.h, its class, the bytes that a
// value takes in a vector, and the decimals of a second that a time counts.
var kinds = map[ID]struct {
	name   string
	class  Class
	size   int
	digits int
}{
	Boolean:       {"BOOLEAN", Logical, 1, 0},
	TinyInt:       {"TINYINT", Whole, 1, 0},
	SmallInt:      {"SMALLINT", Whole, 2, 0},
	Integer:       {"INTEGER", Whole, 4, 0},
	BigInt:        {"BIGINT", Whole, 8, 0},
	HugeInt:       {"HUGEINT", Whole, 16, 0},
	UTinyInt:      {"UTINYINT", Whole, 1, 0},
	USmallInt:     {"USMALLINT", Whole, 2, 0},
	UInteger:      {"UINTEGER", Whole, 4, 0},
	UBigInt:       {"UBIGINT", Whole, 8, 0},
	UHugeInt:      {"UHUGEINT", Whole, 16, 0},
	Decimal:       {"DECIMAL", Whole, 0, 0},
	Float:         {"FLOAT", Floating, 4, 0},
	Double:        {"DOUBLE", Floating, 8, 0},
	Date:          {"DATE", Civil, 4, 0},
	TimestampS:    {"TIMESTAMP_S", Civil, 8, 0},
	TimestampMS:   {"TIMESTAMP_MS", Civil, 8, 3},
	Timestamp:     {"TIMESTAMP", Civil, 8, 6},
	TimestampNS:   {"TIMESTAMP_NS", Civil, 8, 9},
	TimestampTZ:   {"TIMESTAMP_TZ", Zoned, 8, 6},
	TimestampTZNS: {"TIMESTAMP_TZ_NS", Zoned, 8, 9},
	Time:          {"TIME", TimeOfDay, 8, 6},
	TimeNS:        {"TIME_NS", TimeOfDay, 8, 9},
	Varchar:       {"VARCHAR", Textual, 16, 0},
	Enum:          {"ENUM", Textual, 0, 0},
	Interval:      {"INTERVAL", Opaque, 16, 0},
	List:          {"LIST", Opaque, 16, 0},
	Map:           {"MAP", Opaque, 16, 0},
	Struct:        {name: "STRUCT"},
	Array:         {name: "ARRAY"},
	Any:           {name: "ANY"},
	SQLNull:       {name: "SQLNULL"},
	Blob:          {name: "BLOB"},
	UUID:          {name: "UUID"},
	Union:         {name: "UNION"},
	Bit:           {name: "BIT"},
	TimeTZ:        {name: "TIME_TZ"},
	BigNum:        {name: "BIGNUM"},
	Variant:       {name: "VARIANT"},
}

// A Type is a SQL type.
type Type struct {
	ID     ID
	Width  int     // the digits of a DECIMAL, or the length of an ARRAY
	Scale  int     // the decimals of a DECIMAL, or of a second in a time
	Elem   *Type   // the element of a LIST or ARRAY; STRUCT(key, value) in a MAP
	Fields []Field // of a STRUCT
}

// A Field is a part of a STRUCT, or a column of a table.
type Field struct {
	Name string
	Type *Type
}

// Of returns the type of a kind that takes no parameters.
func Of(id ID) *Type { return &Type{ID: id, Scale: kinds[id].digits} }

// Class returns the family of the type.
func (t *Type) Class() Class { return kinds[t.ID].class }

// String spells the type much as SQL does.
func (t *Type) String() string {
	switch t.ID {
	case Decimal:
		return fmt.Sprintf("DECIMAL(%d,%d)", t.Width, t.Scale)
	case TimestampTZ:
		return "TIMESTAMPTZ"
	case List:
		return t.Elem.String() + "[]"
	case Array:
		return fmt.Sprintf("%s[%d]", t.Elem, t.Width)
	case Map:
		return fmt.Sprintf("MAP(%s, %s)", t.Elem.Fields[0].Type, t.Elem.Fields[1].Type)
	case Struct:
		fields := make([]string, len(t.Fields))
		for i, f := range t.Fields {
			fields[i] = f.Name + " " + f.Type.String()
		}
		return "STRUCT(" + strings.Join(fields, ", ") + ")"
	}
	if kind, ok := kinds[t.ID]; ok {
		return kind.name
	}
	return "an unknown type"
}
