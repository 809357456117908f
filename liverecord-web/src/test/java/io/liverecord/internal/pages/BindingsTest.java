package io.liverecord.internal.pages;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.liverecord.LiveRecord;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.model.Models;
import jakarta.json.bind.annotation.JsonbProperty;
import jakarta.json.bind.annotation.JsonbTransient;
import jakarta.persistence.Embeddable;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class BindingsTest {
    private final Bindings bindings = new Bindings(Models.ofAnnotated(
            List.of(Seat.class, Ticket.class, Plain.class), Settings.of(Map.of("liverecord.naming", "snake_case"))));

    @Entity
    @LiveRecord
    static class Hall {
        @Id
        Long number = 9_007_199_254_740_993L;

        int seatCount;

        @JsonbTransient
        String pin;

        @JsonbProperty("is-open")
        boolean open;
    }

    @Embeddable
    static class Place {
        String block = "a,b";
        int position = -3;
    }

    @Entity
    @LiveRecord(name = "Chair")
    static class Seat {
        @EmbeddedId
        Place place = new Place();

        @ManyToOne
        Hall hall;
    }

    @Entity
    @LiveRecord
    static class Ticket {
        @Id
        UUID id;
    }

    @Entity
    static class Plain {
        @Id
        long id;
    }

    @Test
    void idsAndNamesAreSpeltAsTheyTravel() {
        Ticket ticket = new Ticket();
        ticket.id = new UUID(1, 2);

        assertThat(bindings.updateFrom(new Hall(), "seatCount")).isEqualTo("Hall-9007199254740993-seat_count");
        assertThat(bindings.updateFrom(new Hall(), "number")).endsWith("-id");
        assertThat(bindings.updateFrom(new Seat(), "hall")).isEqualTo("Chair-a~1b,-3-hall_id");
        assertThat(bindings.destroyFrom(ticket)).isEqualTo("Ticket-00000000-0000-0001-0000-000000000002");
    }

    @Test
    void noRecordBindsNothing() {
        assertThat(bindings.updateFrom(null, "title")).isEmpty();
        assertThat(bindings.destroyFrom(null)).isEmpty();
    }

    @Test
    void whatCouldNeverBeUpdatedIsAnError() {
        assertThatThrownBy(() -> bindings.updateFrom(new Hall(), "seat_count"))
                .hasMessageContaining("Did you mean \"seatCount\"?");
        assertThatThrownBy(() -> bindings.updateFrom(new Hall(), "pin")).hasMessageContaining("never reaches");
        assertThatThrownBy(() -> bindings.updateFrom(new Hall(), "open")).hasMessageContaining("hyphen");
        assertThatThrownBy(() -> bindings.destroyFrom(new Ticket())).hasMessageContaining("no id yet");
        assertThatThrownBy(() -> bindings.destroyFrom(new Plain())).hasMessageContaining("@LiveRecord");
        assertThatThrownBy(() -> bindings.destroyFrom("text")).hasMessageContaining("@LiveRecord");
    }
}
