;; Checks JSON values and passes over them, sixteen bytes of a string at a time. It follows `skipValue` in values.ts, and
;; returns -1 for whatever it does not vouch for: broken JSON, but also a line end or more than 64 levels. The caller then
;; asks the JavaScript routine, so this one only has to be sound. As there, zero bytes follow the data.
(module
  (memory (export "memory") 3 3)

  (func $isHex (param $byte i32) (result i32)
    (i32.or
      (i32.lt_u (i32.sub (local.get $byte) (i32.const 0x30)) (i32.const 10))
      (i32.lt_u (i32.sub (i32.or (local.get $byte) (i32.const 0x20)) (i32.const 0x61)) (i32.const 6))))

  ;; The length of the escape or the UTF-8 sequence at $at, or 0 if there is none.
  (func $richLength (param $at i32) (result i32) (local $word i32) (local $first i32) (local $second i32)
    (local.set $word (i32.load (local.get $at)))
    (local.set $first (i32.and (local.get $word) (i32.const 0xff)))
    (local.set $second (i32.load8_u offset=1 (local.get $at)))
    (if (i32.eq (local.get $first) (i32.const 0x5c)) (then
      (if (v128.any_true (i8x16.eq (i8x16.splat (local.get $second))
            (v128.const i8x16 0x22 0x5c 0x2f 0x62 0x66 0x6e 0x72 0x74 0x74 0x74 0x74 0x74 0x74 0x74 0x74 0x74))) ;; "\/bfnrt
        (then (return (i32.const 2))))
      (return (i32.mul (i32.const 6)
        (i32.and (i32.eq (local.get $second) (i32.const 0x75))
          (i32.and
            (i32.and (call $isHex (i32.load8_u offset=2 (local.get $at))) (call $isHex (i32.load8_u offset=3 (local.get $at))))
            (i32.and (call $isHex (i32.load8_u offset=4 (local.get $at))) (call $isHex (i32.load8_u offset=5 (local.get $at))))))))))
    ;; 110xxxxx 10xxxxxx, from 0xc2 on.
    (if (i32.eq (i32.and (local.get $word) (i32.const 0xc0e0)) (i32.const 0x80c0))
      (then (return (i32.mul (i32.const 2) (i32.ge_u (local.get $first) (i32.const 0xc2))))))
    ;; 1110xxxx and two more. The lead's x and the second byte's top x are 0000 0 if overlong, 1101 1 in a surrogate.
    (if (i32.eq (i32.and (local.get $word) (i32.const 0xc0c0f0)) (i32.const 0x8080e0)) (then
      (local.set $word (i32.and (local.get $word) (i32.const 0x200f)))
      (return (i32.mul (i32.const 3)
        (i32.and (i32.ne (local.get $word) (i32.const 0)) (i32.ne (local.get $word) (i32.const 0x200d)))))))
    ;; 11110xxx and three more, for planes 1 to 16.
    (i32.mul (i32.const 4)
      (i32.and
        (i32.eq (i32.and (local.get $word) (i32.const 0xc0c0c0f8)) (i32.const 0x808080f0))
        (i32.lt_u
          (i32.sub
            (i32.or
              (i32.shl (i32.and (local.get $first) (i32.const 7)) (i32.const 2))
              (i32.and (i32.shr_u (local.get $second) (i32.const 4)) (i32.const 3)))
            (i32.const 1))
          (i32.const 16)))))

  ;; Passes over the value at $at, which may be nested $levels deep. If it is a member's, it goes on over the members
  ;; after it until a key may be wanted: one whose `keyBit` (see skip.ts) is set in $wanted, or that is not plain ASCII.
  ;; Gives the end of the last value that it passed.
  ;;
  ;; It is one loop without calls on the common path, since engines do not all inline.
  (func (export "skip") (param $at i32) (param $levels i32) (param $wanted i32) (result i32)
    (local $byte i32) (local $flags i32) (local $bytes v128) (local $start i32)
    (local $depth i32) (local $objects i64) ;; one bit for each open container, set for an object
    (local $inKey i32) (local $passed i32)
    (local.set $passed (i32.const -1))
    (block $stop
      (loop $token
        (local.set $byte (i32.load8_u (local.get $at)))
        (block $afterValue
          (if (i32.eq (local.get $byte) (i32.const 0x22)) (then ;; a string
            (local.set $start (local.tee $at (i32.add (local.get $at) (i32.const 1))))
            (loop $characters
              ;; As signed bytes, controls and all that is not ASCII are less than a space.
              (local.set $bytes (v128.load (local.get $at)))
              (local.set $flags (i8x16.bitmask (v128.or
                (i8x16.lt_s (local.get $bytes) (i8x16.splat (i32.const 0x20)))
                (v128.or
                  (i8x16.eq (local.get $bytes) (i8x16.splat (i32.const 0x22)))
                  (i8x16.eq (local.get $bytes) (i8x16.splat (i32.const 0x5c)))))))
              (if (i32.eqz (local.get $flags)) (then
                (local.set $at (i32.add (local.get $at) (i32.const 16)))
                (br $characters)))
              (local.set $at (i32.add (local.get $at) (i32.ctz (local.get $flags))))
              (if (i32.ne (i32.load8_u (local.get $at)) (i32.const 0x22)) (then
                (br_if $stop (i32.and (local.get $inKey) (i32.eqz (local.get $depth))))
                (br_if $stop (i32.eqz (local.tee $flags (call $richLength (local.get $at)))))
                (local.set $at (i32.add (local.get $at) (local.get $flags)))
                (br $characters))))
            (local.set $at (i32.add (local.get $at) (i32.const 1)))
            (br_if $afterValue (i32.eqz (local.get $inKey)))
            (if (i32.eqz (local.get $depth)) (then
              (br_if $stop (i32.and (i32.const 1) (i32.shr_u (local.get $wanted)
                (i32.add (i32.sub (local.get $at) (local.get $start)) (i32.mul (i32.const 3) (i32.load8_u (local.get $start)))))))))
            (br_if $stop (i32.ne (i32.load8_u (local.get $at)) (i32.const 0x3a)))
            (local.set $at (i32.add (local.get $at) (i32.const 1)))
            (local.set $inKey (i32.const 0))
            (br $token)))

          (if (i32.eq (local.get $byte) (i32.const 0x20)) (then
            (local.set $at (i32.add (local.get $at) (i32.const 1)))
            (br $token)))
          (br_if $stop (local.get $inKey))

          (if (i32.le_u (local.get $byte) (i32.const 0x39)) (then ;; a number
            (local.set $at (i32.add (local.get $at) (i32.eq (local.get $byte) (i32.const 0x2d))))
            ;; Three runs of digits, each at most once and in this order: 0 is the integer, 1 the fraction, 2 the exponent.
            (local.set $flags (i32.const 0))
            (loop $run
              (local.set $start (local.get $at))
              (loop $digits
                (local.set $byte (i32.ctz (i32.or (i32.const 0x10000) (i8x16.bitmask
                  (i8x16.gt_u (i8x16.sub (v128.load (local.get $at)) (i8x16.splat (i32.const 0x30))) (i8x16.splat (i32.const 9)))))))
                (local.set $at (i32.add (local.get $at) (local.get $byte)))
                (br_if $digits (i32.eq (local.get $byte) (i32.const 16))))
              (br_if $stop (i32.eq (local.get $at) (local.get $start)))
              (br_if $stop (i32.and (i32.eqz (local.get $flags)) ;; a leading zero
                (i32.and
                  (i32.eq (i32.load8_u (local.get $start)) (i32.const 0x30))
                  (i32.gt_u (i32.sub (local.get $at) (local.get $start)) (i32.const 1)))))
              (local.set $byte (i32.load8_u (local.get $at)))
              (if (i32.and (i32.eq (local.get $byte) (i32.const 0x2e)) (i32.eqz (local.get $flags))) (then
                (local.set $at (i32.add (local.get $at) (i32.const 1)))
                (local.set $flags (i32.const 1))
                (br $run)))
              (br_if $afterValue (i32.or
                (i32.ne (i32.or (local.get $byte) (i32.const 0x20)) (i32.const 0x65))
                (i32.eq (local.get $flags) (i32.const 2))))
              (local.set $byte (i32.load8_u offset=1 (local.get $at)))
              (local.set $at (i32.add (i32.add (local.get $at) (i32.const 1))
                (i32.or (i32.eq (local.get $byte) (i32.const 0x2b)) (i32.eq (local.get $byte) (i32.const 0x2d)))))
              (local.set $flags (i32.const 2))
              (br $run))))

          (if (i32.eq (i32.or (local.get $byte) (i32.const 0x20)) (i32.const 0x7b)) (then ;; [ or {
            (br_if $stop (i32.or (i32.ge_s (local.get $depth) (local.get $levels)) (i32.eq (local.get $depth) (i32.const 64))))
            (local.set $at (i32.add (local.get $at) (i32.const 1)))
            ;; Each closing bracket is two more than its opening one.
            (if (i32.eq (i32.load8_u (local.get $at)) (i32.add (local.get $byte) (i32.const 2))) (then
              (local.set $at (i32.add (local.get $at) (i32.const 1)))
              (br $afterValue)))
            (local.set $inKey (i32.eq (local.get $byte) (i32.const 0x7b)))
            (local.set $objects (i64.or (i64.shl (local.get $objects) (i64.const 1)) (i64.extend_i32_u (local.get $inKey))))
            (local.set $depth (i32.add (local.get $depth) (i32.const 1)))
            (br $token)))

          (local.set $flags (i32.eq (local.get $byte) (i32.const 0x66)))
          (local.set $start (i32.load (i32.add (local.get $at) (local.get $flags))))
          (br_if $stop (i32.eqz (select
            (i32.eq (local.get $start) (i32.const 0x65736c61)) ;; the rest of false
            (i32.or (i32.eq (local.get $start) (i32.const 0x65757274)) (i32.eq (local.get $start) (i32.const 0x6c6c756e))) ;; true, null
            (local.get $flags))))
          (local.set $at (i32.add (i32.add (local.get $at) (i32.const 4)) (local.get $flags))))

        (loop $closers
          (local.set $byte (i32.load8_u (local.get $at)))
          (if (i32.eqz (local.get $depth)) (then
            (local.set $passed (local.get $at))
            (br_if $stop (i32.or (i32.ne (local.get $byte) (i32.const 0x2c)) (i32.eq (local.get $wanted) (i32.const -1))))))
          (local.set $at (i32.add (local.get $at) (i32.const 1)))
          (local.set $inKey (i32.or (i32.eqz (local.get $depth)) (i32.and (i32.wrap_i64 (local.get $objects)) (i32.const 1))))
          (br_if $token (i32.eq (local.get $byte) (i32.const 0x2c)))
          (br_if $stop (i32.ne (local.get $byte) (i32.add (i32.const 0x5d) (i32.shl (local.get $inKey) (i32.const 5)))))
          (local.set $objects (i64.shr_u (local.get $objects) (i64.const 1)))
          (local.set $depth (i32.sub (local.get $depth) (i32.const 1)))
          (br $closers))))
    (local.get $passed)))
