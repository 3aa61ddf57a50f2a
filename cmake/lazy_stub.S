// The macros for a stub that stands in for a library's function. At its first call it has the library loaded, with the
// registers that hold arguments kept safe. Its record is a LazyFunction of io/text/libraries.hpp.

.section .note.GNU-stack, "", %progbits

.macro library label, soname, path
  .section .rodata
.L\label\()_soname: .asciz "\soname"
.L\label\()_path: .asciz "\path"
.endm

.macro function library, name
  .section .rodata
.L\name\()_name: .asciz "\name"
  .data
  .balign 8
.L\name\()_record: .quad 0, .L\name\()_name, .L\library\()_soname, .L\library\()_path
  .text
  .balign 4
  .globl \name
  .hidden \name
  .type \name, %function
\name:
#if defined(__x86_64__)
  leaq .L\name\()_record(%rip), %r11
  cmpq $0, (%r11)
  je first_call
  jmp *(%r11)
#else
  adrp x16, .L\name\()_record
  add x16, x16, :lo12:.L\name\()_record
  ldar x17, [x16]
  cbz x17, first_call
  br x17
#endif
.endm

.text
.balign 4
first_call:
  .cfi_startproc
#if defined(__x86_64__)
  .irp register, rax, rdi, rsi, rdx, rcx, r8, r9
    pushq %\register
    .cfi_adjust_cfa_offset 8
  .endr
  subq $128, %rsp
  .cfi_adjust_cfa_offset 128
  .irp i, 0, 1, 2, 3, 4, 5, 6, 7
    movups %xmm\i, 16 * \i(%rsp)
  .endr
  movq %r11, %rdi
  call sunlift_find_function@PLT
  movq %rax, %r11
  .irp i, 0, 1, 2, 3, 4, 5, 6, 7
    movups 16 * \i(%rsp), %xmm\i
  .endr
  addq $128, %rsp
  .irp register, r9, r8, rcx, rdx, rsi, rdi, rax
    popq %\register
  .endr
  .cfi_def_cfa_offset 8
  jmp *%r11
#else
  stp x29, x30, [sp, -224]!
  .cfi_def_cfa_offset 224
  .cfi_offset x29, -224
  .cfi_offset x30, -216
  .irp i, 0, 1, 2, 3, 4, 5, 6, 7
    str x\i, [sp, 16 + 8 * \i]
    str q\i, [sp, 96 + 16 * \i]
  .endr
  str x8, [sp, 80]
  mov x0, x16
  bl sunlift_find_function
  mov x17, x0
  .irp i, 0, 1, 2, 3, 4, 5, 6, 7
    ldr x\i, [sp, 16 + 8 * \i]
    ldr q\i, [sp, 96 + 16 * \i]
  .endr
  ldr x8, [sp, 80]
  ldp x29, x30, [sp], 224
  .cfi_def_cfa_offset 0
  br x17
#endif
  .cfi_endproc
