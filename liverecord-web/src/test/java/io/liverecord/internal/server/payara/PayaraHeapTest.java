package io.liverecord.internal.server.payara;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PayaraHeapTest {
    @Test
    void aSmallHeapRefusesByNameBeforeItIsFull() {
        assertThat(PayaraHeap.refusal(4000, 256L << 20)).isNull();
        assertThat(PayaraHeap.refusal(4600, 256L << 20).frame()).contains("limit_exceeded", "-Xmx");
    }

    @Test
    void halfAGigabyteAdmitsTenThousand() {
        assertThat(PayaraHeap.refusal(10_000, 490L << 20)).isNull();
    }
}
