package duck

// A Shape says how a Go value appears in SQL: its type, and how to write it.
type Shape[T any] struct {
	Type *Type
	Put  func(v *Vector, row int, x T)
}

// The shapes of plain values.
var (
	// AsDouble writes NaN as NULL.
	AsDouble  = Shape[float64]{Of(Double), (*Vector).SetFloat}
	AsBigInt  = Shape[int64]{Of(BigInt), (*Vector).SetInteger}
	AsInteger = Shape[int]{Of(Integer), func(v *Vector, row int, x int) { v.SetInteger(row, int64(x)) }}
	AsVarchar = Shape[string]{Of(Varchar), (*Vector).SetText}
)

// OrNull writes the zero value as NULL, and others in the given shape.
func OrNull[T comparable](shape Shape[T]) Shape[T] {
	return Shape[T]{shape.Type, func(v *Vector, row int, x T) {
		var zero T
		if x == zero {
			v.SetNull(row)
		} else {
			shape.Put(v, row, x)
		}
	}}
}

// A Column is a named part of a T.
type Column[T any] struct {
	Name string
	Shape[T]
}

// Col declares a column: its name, its shape, and where in a T its value is.
func Col[T, V any](name string, shape Shape[V], get func(T) V) Column[T] {
	return Column[T]{name, Shape[T]{shape.Type, func(v *Vector, row int, x T) { shape.Put(v, row, get(x)) }}}
}

func fieldsOf[T any](columns []Column[T]) []Field {
	fields := make([]Field, len(columns))
	for i, c := range columns {
		fields[i] = Field{c.Name, c.Type}
	}
	return fields
}

// AsStruct writes a pointer as a STRUCT of the columns, and nil as NULL.
func AsStruct[T any](columns ...Column[*T]) Shape[*T] {
	return OrNull(Shape[*T]{&Type{ID: Struct, Fields: fieldsOf(columns)}, func(v *Vector, row int, x *T) {
		v.setValid(row)
		for i := range columns {
			columns[i].Put(v.children[i], row, x)
		}
	}})
}

// AsList writes a slice as a LIST, and nil as NULL.
func AsList[T any](elem Shape[T]) Shape[[]T] {
	return list(elem.Type, func(v *Vector, row int, x *T) { elem.Put(v, row, *x) })
}

// AsRows writes a slice as a LIST of STRUCTs, and nil as NULL.
func AsRows[T any](columns ...Column[*T]) Shape[[]T] {
	elem := AsStruct(columns...)
	return list(elem.Type, elem.Put)
}

// AsMap writes a slice as a MAP(VARCHAR, DOUBLE), and nil as an empty one.
func AsMap[T any](key func(*T) string, value func(*T) float64) Shape[[]T] {
	rows := AsRows(Col("key", AsVarchar, key), Col("value", AsDouble, value))
	return Shape[[]T]{&Type{ID: Map, Elem: rows.Type.Elem}, func(v *Vector, row int, xs []T) {
		if xs == nil {
			xs = []T{}
		}
		rows.Put(v, row, xs)
	}}
}

func list[T any](elem *Type, put func(v *Vector, row int, x *T)) Shape[[]T] {
	return Shape[[]T]{&Type{ID: List, Elem: elem}, func(v *Vector, row int, xs []T) {
		if xs == nil {
			v.SetNull(row)
			return
		}
		first := v.setList(row, len(xs))
		for i := range xs {
			put(v.children[0], first+i, &xs[i])
		}
	}}
}
