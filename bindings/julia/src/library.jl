# What this package uses of gpgcd.h.

const Libdl = Base.Libc.Libdl

const LANGUAGE_JULIA = 4
const ERROR_MEMORY = 2
const REMARK_WARNING, REMARK_NO_ANSWER = 1, 2
const ENTRY_TYPES = (Nothing, Float64, Int32, Int8, ComplexF64, UInt8, Bool)  # in the order of gpgcd_type

struct Operand
    polynomials::Csize_t
    width::Csize_t
    coefficients::Ptr{Cvoid}
    stride::Csize_t
    weights::Ptr{Cvoid}
    weight_stride::Csize_t
end

struct Batch
    field::Cint
    problems::Csize_t
    operands::Ptr{Operand}
    operand_count::Csize_t
    degrees::Ptr{Cint}
end

struct ResultArray
    attribute::Cstring
    entries::Ptr{Cvoid}
    problems::Csize_t
    width::Csize_t
    stride::Csize_t
    members::Csize_t
    type::Cint
    is_number::Cint
end

const LIBRARY = Ref{Ptr{Cvoid}}(C_NULL)

"The library that GPGCD_LIBRARY names, else that of this folder's checkout or installation, else the system's."
function load_library()::Ptr{Cvoid}
    haskey(ENV, "GPGCD_LIBRARY") && return Libdl.dlopen(ENV["GPGCD_LIBRARY"])
    beside = [joinpath(@__DIR__, "..", "..", "..", folder) for folder in ("build/lib", "../lib", "../lib64")]
    files = [joinpath(folder, "libgpgcd.$(Libdl.dlext)") for folder in beside]
    found = Libdl.dlopen(first([filter(isfile, files); "libgpgcd"]); throw_error=false)
    found === nothing &&
        error("GPGCD cannot load libgpgcd; build it with ./run build, or set GPGCD_LIBRARY to its path")
    return found
end

# At the first call, so that the package precompiles before the library is built.
function address(name::Symbol)::Ptr{Cvoid}
    LIBRARY[] == C_NULL && (LIBRARY[] = load_library())
    return Libdl.dlsym(LIBRARY[], name)
end

"`@gpgcd name(arguments...)::Result` is `@ccall` of the library's `gpgcd_name`."
macro gpgcd(typed::Expr)
    call = typed.args[1]
    name = QuoteNode(Symbol("gpgcd_", call.args[1]))
    pointed = Expr(:call, Expr(:$, :(address($name))), call.args[2:end]...)
    return esc(:(@ccall $pointed::$(typed.args[2])))
end
