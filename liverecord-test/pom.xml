<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.liverecord</groupId>
    <artifactId>liverecord-parent</artifactId>
    <version>1.0.0-SNAPSHOT</version>
  </parent>

  <artifactId>liverecord-test</artifactId>
  <name>LiveRecord Test</name>
  <description>For an application's tests: asks policies without a server, and subscribes to a running one.</description>

  <properties>
    <module.name>io.liverecord.test</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.liverecord</groupId>
      <artifactId>liverecord-cdi</artifactId>
      <version>${project.version}</version>
    </dependency>

    <!-- What a server would provide. -->
    <dependency>
      <groupId>org.eclipse.yasson</groupId>
      <artifactId>yasson</artifactId>
      <version>3.0.5</version>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.eclipse.parsson</groupId>
      <artifactId>parsson</artifactId>
      <version>1.1.9</version>
      <scope>runtime</scope>
    </dependency>
  </dependencies>
</project>
