<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.liverecord</groupId>
    <artifactId>liverecord-parent</artifactId>
    <version>1.0.0-SNAPSHOT</version>
  </parent>

  <artifactId>liverecord-web</artifactId>
  <name>LiveRecord Web</name>
  <description>The socket, the HTTP routes and the browser client. The one dependency of an application.</description>

  <dependencies>
    <dependency>
      <groupId>io.liverecord</groupId>
      <artifactId>liverecord-ejb</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.liverecord</groupId>
      <artifactId>liverecord-cdi</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.liverecord</groupId>
      <artifactId>liverecord-ejb</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
