/* Rust's standard library on Windows imports ProcessPrng from bcryptprimitives.dll, which Wine 8 does not have.
   This stand-in gets its random bytes from the older call that is documented as RtlGenRandom. */
#include <windows.h>

BOOLEAN NTAPI SystemFunction036(PVOID buffer, ULONG length);

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE buffer, SIZE_T length) {
    return SystemFunction036(buffer, (ULONG)length);
}
