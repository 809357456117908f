package io.liverecord.internal.filter;

/** A value that its key cannot take. Whoever knows the key turns this into a refusal. */
final class UnusableValue extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String expected;

    /** @param expected completes "The key needs ..." */
    UnusableValue(String expected) {
        super(expected, null, false, false);
        this.expected = expected;
    }

    String expected() {
        return expected;
    }
}
