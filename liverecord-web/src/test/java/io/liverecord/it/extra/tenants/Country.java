package io.liverecord.it.extra.tenants;

import io.liverecord.LiveRecord;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.Table;
import java.util.ArrayList;
import java.util.List;

@Entity
@Table(name = "t_country")
@LiveRecord
public class Country {
    @Id
    String code;

    String name;

    @ManyToMany
    @JoinTable(
            name = "t_country_project",
            joinColumns = @JoinColumn(name = "country"),
            inverseJoinColumns = @JoinColumn(name = "project"))
    List<Project> projects = new ArrayList<>();
}
