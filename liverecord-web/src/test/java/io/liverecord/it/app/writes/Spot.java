package io.liverecord.it.app.writes;

import jakarta.json.bind.annotation.JsonbTransient;
import jakarta.persistence.Embeddable;
import jakarta.validation.constraints.Size;

@Embeddable
public class Spot {
    @Size(max = 5, message = "is too long")
    String room;

    @JsonbTransient
    String pin;
}
