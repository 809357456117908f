package io.liverecord.internal.proof;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.RecordPolicy;
import io.liverecord.internal.dispatch.TestEngine;
import io.liverecord.internal.dispatch.TestQuery;
import io.liverecord.internal.log.Stack;
import io.liverecord.internal.log.TestLog;
import io.liverecord.testing.library.Book;
import io.liverecord.testing.library.LibraryPolicies;
import io.liverecord.testing.library.Schema;
import java.util.UUID;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ConvertedValueTest {
    @ParameterizedTest
    @EnumSource(names = {"ECLIPSELINK_H2", "HIBERNATE_H2"})
    void aValueThatTheConverterRejectsIsRefusedAndHarmsNobodyElse(Stack stack) {
        try (TestLog log = TestLog.on(stack, Schema.CLASSES.toArray(Class<?>[]::new))
                .policies(LibraryPolicies.all().toArray(RecordPolicy<?>[]::new))
                .open()) {
            TestEngine engine = new TestEngine(log);
            TestQuery rejected = engine.connect("ann").subscribe("Book", "{'debt': -2147483648}", false);
            TestQuery other = engine.connect("bob").query("Book", "{'where': {'debt': 5}}");
            engine.settle();
            Book book = new Book();
            book.id = 1L;
            book.debt = 5;
            book.token = UUID.randomUUID();
            log.persist(book);
            engine.settle();
            assertThat(other.ids).containsExactly("1");
            assertThat(rejected.error).startsWith("bad_request");
        }
    }
}
