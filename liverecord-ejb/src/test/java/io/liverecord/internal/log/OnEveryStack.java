package io.liverecord.internal.log;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.testing.Dbms;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs a class on each stack, with one node per stack whose tables are emptied before each test. */
@ParameterizedClass
@MethodSource(Stack.SELECTED)
@Tag(Dbms.CONTRACT)
abstract class OnEveryStack {
    static TestLog log;
    static LogStore store;

    @Parameter
    Stack stack;

    @BeforeParameterizedClassInvocation
    static void open(Stack stack) {
        log = Bank.on(stack)
                .property("hibernate.cache.region.factory_class", MapCache.class.getName())
                .open();
        store = log.store();
        if (stack == Stack.ECLIPSELINK_POSTGRES) {
            // EclipseLink 4.0.9 generates "BIGINT SERIAL" for an identity column, which PostgreSQL refuses.
            log.sql("CREATE TABLE IF NOT EXISTS ticket (id bigserial PRIMARY KEY, title varchar(255))");
        }
    }

    @AfterParameterizedClassInvocation
    static void close() {
        log.close();
    }

    @BeforeEach
    void empty() {
        log.sql("""
                DELETE FROM audit; DELETE FROM ticket; DELETE FROM account_tag; DELETE FROM account_partner;
                DELETE FROM account; DELETE FROM branch_phone; DELETE FROM branch;
                DELETE FROM live_record_update; DELETE FROM live_record_receipt;
                UPDATE live_record_head SET log_position = 0""");
        log.factory().getCache().evictAll();
        log.signIn(null);
    }

    @AfterEach
    void returnsEveryConnection() {
        assertThat(log.pool().lentCount()).isZero();
    }
}
