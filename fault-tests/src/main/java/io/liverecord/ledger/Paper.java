package io.liverecord.ledger;

import jakarta.json.JsonObject;
import jakarta.persistence.Column;
import jakarta.persistence.Convert;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import org.jspecify.annotations.Nullable;

/** A row of a table that is far larger than any window. The subclasses differ only in how their policies are written. */
@MappedSuperclass
@SuppressWarnings("UnusedVariable") // JPA reads the fields.
public abstract class Paper extends OfTenant {
    @Id
    private long id;

    @ManyToOne(fetch = FetchType.LAZY)
    private Team team;

    private @Nullable String title;
    private @Nullable Integer priority;
    private int score;
    private boolean draft;

    @Column(insertable = false, updatable = false)
    private long rev;

    @Column(insertable = false, updatable = false)
    @Convert(converter = SealConverter.class)
    private @Nullable String seal;

    public void setId(long id) {
        this.id = id;
    }

    public Team getTeam() {
        return team;
    }

    public void setTeam(Team team) {
        this.team = team;
    }

    public boolean isDraft() {
        return draft;
    }

    public void revise(JsonObject values) {
        title = values.isNull("title") ? null : values.getString("title");
        priority = values.isNull("priority") ? null : values.getInt("priority");
        score = values.getInt("score");
        draft = values.getBoolean("draft");
    }
}
