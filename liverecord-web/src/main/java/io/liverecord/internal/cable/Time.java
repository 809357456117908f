package io.liverecord.internal.cable;

/** The two clocks, so that a test can drive them. */
public interface Time {
    Time SYSTEM = new Time() {
        @Override
        public long epochMillis() {
            return System.currentTimeMillis();
        }

        @Override
        public long steadyMillis() {
            return Math.floorDiv(System.nanoTime(), 1_000_000);
        }
    };

    /** For what is compared with a token or another node. */
    long epochMillis();

    /** For intervals: it never jumps. */
    long steadyMillis();
}
